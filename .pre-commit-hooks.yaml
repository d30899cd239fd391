- id: dmeta-fix
  name: dmeta fix
  description: Applies the config's rewrites to D files
  entry: dmeta fix --exit-non-zero-on-fix
  language: node
  files: \.di?$
  require_serial: true
- id: dmeta-check
  name: dmeta check
  description: Fails if a D file has a pending rewrite or a lint
  entry: dmeta check
  language: node
  files: \.di?$
  require_serial: true
