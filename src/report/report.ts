import { toGithub } from './formats/github';
import { toJson } from './formats/json';
import { toSarif } from './formats/sarif';
import type { Message } from '../messages/message';
import type { Plugin } from '../rewrite/plugin';

/** What came of a run. */
export interface Report {
  readonly cwd: string;
  /** dmeta's. */
  readonly version: string;
  readonly fileCount: number;
  readonly plugins: readonly Plugin[];
  readonly messages: readonly Message[];
  /** The files that are, or would be, written. `supportCount` of them are support modules. */
  readonly changedPaths: readonly string[];
  readonly supportCount: number;
}

/** The formats for programs to read. `text`, for people, is printed piece by piece. */
export const FORMATS = { json: toJson, sarif: toSarif, github: toGithub };

export type Format = 'text' | keyof typeof FORMATS;
