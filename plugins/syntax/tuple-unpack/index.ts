import path from 'node:path';
import { definePlugin } from 'dmeta';
import { lowerDeclaration } from './declarations';
import { lowerLoop, lowerParameters } from './heads';

export default definePlugin({
  name: 'tuple-unpack',
  description: 'Lowers `auto (a, b) = pair;`, and patterns in loops and lambdas, to indexing',
  page: path.join(__dirname, 'README.md'),
  // The parser reads patterns already, since D has accepted them.
  syntax: {},
  visitor: {
    UnpackDeclaration: lowerDeclaration,
    ForeachStatement: lowerLoop,
    StaticForeachDeclaration: lowerLoop,
    ParameterList: lowerParameters,
  },
});
