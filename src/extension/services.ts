import type * as vscode from 'vscode';
import type { AdviceList } from './recommendations/advice-list';
import type { RecommendationsView } from './recommendations/recommendations-view';
import type { Engine } from './engine';
import type { FlowView } from './flow/flow-view';
import type { Runs } from './flow/runs';
import type { VariablesView } from './flow/variables-view';
import type { Preview } from './preview/preview';
import type { ResultHistory } from './result-history';
import type { TestFiles } from './testing/test-files';
import type { TestingView } from './testing/testing-view';

/** What the commands of one window work with. */
export interface Services {
  extension: vscode.Extension<unknown>;
  log: vscode.LogOutputChannel;
  engine: Engine;
  runs: Runs;
  advice: AdviceList;
  history: ResultHistory;
  recommendations: RecommendationsView;
  flow: FlowView;
  variables: VariablesView;
  preview: Preview;
  testFiles: TestFiles;
  testing: TestingView;
}

/** Commands by their name after `uta.`. Each declares the arguments that its menus pass. */
export type Commands = Record<string, (...args: never[]) => unknown>;
