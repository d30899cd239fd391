id: bare-catch
message: Names `Throwable` in a `catch` without a type, which is what it caught
pattern: catch $BODY
fix: catch (Throwable) $BODY
imports: {object: Throwable}
examples:
  valid:
    - try f(); catch (Exception) {}
  invalid:
    - code: try f(); catch (Exception e) {} catch { g(); }
      fixed: try f(); catch (Exception e) {} catch (Throwable) { g(); }
    - code: class Throwable {} try f(); catch g();
      fixed: class Throwable {} try f(); catch (object.Throwable) g();
