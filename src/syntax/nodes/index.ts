import type { CommonNode, CustomNode } from './common';
import type { DeclarationPart } from './declarations';
import type { Expression, ExpressionPart } from './expressions';
import type { Statement, StatementPart } from './statements';
import type { Type } from './types';

export type * from './common';
export type * from './declarations';
export type * from './expressions';
export type * from './statements';
export type * from './types';

export type Node = CommonNode | Type | Expression | ExpressionPart | Statement | StatementPart | DeclarationPart;
/** The kinds of plain D. */
export type NodeKind = Exclude<Node['kind'], CustomNode['kind']>;
export type NodeOf<Kind extends NodeKind> = Extract<Node, { kind: Kind }>;
