import path from 'node:path';
import { definePlugin, type Code, type Context, type Identifier } from 'dmeta';
import { lowerChain } from './folds';
import { lowerList, lowerSequence } from './maps';
import { lowerRange } from './ranges';
import { Refusal } from './refusal';
import { SequenceFinder } from './sequences';
import { regionOf, siteOf, type Site } from './sites';
import { lowerLoop, lowerStatement } from './statements';
import { isMap, syntax, type OwnNode } from './syntax';
import { SUPPORT, Writer } from './writer';

export default definePlugin<object, OwnNode>({
  name: 'tuple-fold',
  description: 'Lowers the `...` operator: maps and folds over compile-time sequences',
  page: path.join(__dirname, 'README.md'),
  words: ['..', 'staticFold'],
  siteWords: ['staticFold'],
  syntax,
  offers: [SUPPORT],
  visitor: {
    'tuple-fold/Map': visit,
    'tuple-fold/Dots': visit,
    'tuple-fold/Range': visit,
    Identifier: importStaticFold,
  },
});

function visit(marker: OwnNode, context: Context): void {
  const { site, isInner } = siteOf(context.file, marker);
  if (!site) {
    return isMap(marker)
      ? context.error(
          marker,
          'a map makes a list, and no list can stand here',
          'the pattern is only the operand before the dots: write `(a + b)...`',
        )
      : context.error(
          marker,
          '`...` needs a pattern or an operator before it',
          'write `pattern...` for a map, or `term op ...` for a fold',
        );
  }
  if (isInner || marker !== site.markers[0]) return;
  try {
    context.rewrite(marker, 'lower `...` to plain D', (edit) => {
      edit.replace(regionOf(site), lower(site, new Writer(context, edit, new SequenceFinder(context), lower)));
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.isSkip) context.skip(error.site, error.message);
    else context.error(error.site, error.message, error.help);
  }
}

/** In `return[…]`, new text that starts with a word must not run into the keyword. */
function lower(site: Site, writer: Writer): Code {
  const followsWord = /\w/.test(writer.context.file.text[regionOf(site).start - 1] ?? '');
  return [followsWord ? ' ' : '', lowerForm(site, writer)];
}

function lowerForm(site: Site, writer: Writer): Code {
  switch (site.form) {
    case 'list':
      return lowerList(site, writer);
    case 'sequence':
      return lowerSequence(site, writer);
    case 'chain':
      return lowerChain(site, writer);
    case 'statement':
      return lowerStatement(site, writer);
    case 'loop':
      return lowerLoop(site, writer);
    case 'range':
      return lowerRange(site, writer);
  }
}

/** `staticFold` can be used without an import, where nothing else has that name. */
function importStaticFold(node: Identifier, context: Context): void {
  if (node.text !== 'staticFold' || context.names.definitionsOf(node)?.length !== 0) return;
  context.rewrite(node, 'import `staticFold`', (edit) => edit.replace(node, edit.importSupport(SUPPORT, 'staticFold')));
}
