import * as vscode from 'vscode';
import { AdviceList } from './recommendations/advice-list';
import { CodeActions } from './recommendations/code-actions';
import { publishDiagnostics } from './recommendations/diagnostics';
import { RecommendationsView } from './recommendations/recommendations-view';
import { registerCommands } from './commands/register';
import { SCRIPTS } from './documents/files';
import { Engine } from './engine';
import { FlowView } from './flow/flow-view';
import { Runs, type RanCall } from './flow/runs';
import { TestLenses } from './flow/test-lenses';
import { VariablesView } from './flow/variables-view';
import { CollaboratorHover } from './hover/collaborator-hover';
import { registerMcpServers } from './mcp-servers';
import { Preview } from './preview/preview';
import { ReadAhead } from './read-ahead';
import { ResultHistory } from './result-history';
import { TestFiles } from './testing/test-files';
import { TestingView } from './testing/testing-view';
import { GenerateLenses } from './testing/untested';

/** Only wires things together: the engine starts with the first command, or to read ahead. */
export function activate({ subscriptions, extension }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('Unit Test Assistant', { log: true });
  const engine = new Engine(log);
  const runs = new Runs();
  const advice = new AdviceList();
  const history = new ResultHistory([runs, advice]);
  const recommendations = new RecommendationsView(advice);
  const flow = new FlowView(runs);
  const variables = new VariablesView();
  const preview = new Preview();
  const testFiles = new TestFiles();
  const testing = new TestingView(testFiles);
  const generateLenses = new GenerateLenses(testFiles);
  const lenses = new TestLenses(runs);
  const hover = new CollaboratorHover(engine, log);

  subscriptions.push(
    { dispose: () => engine.stop() },
    new ReadAhead(engine, log),
    history,
    flow,
    variables,
    preview,
    testFiles,
    testing,
    ...registerMcpServers(extension.packageJSON.version),
    publishDiagnostics(advice),
    recommendations,
    registerCommands({
      extension,
      log,
      engine,
      runs,
      advice,
      history,
      recommendations,
      flow,
      variables,
      preview,
      testFiles,
      testing,
    }),
    vscode.languages.registerCodeLensProvider(SCRIPTS, lenses),
    vscode.languages.registerCodeLensProvider(SCRIPTS, generateLenses),
    vscode.languages.registerCodeActionsProvider(SCRIPTS, new CodeActions(advice), CodeActions.metadata),
    vscode.languages.registerHoverProvider(SCRIPTS, hover),
    vscode.workspace.onDidSaveTextDocument(() => hover.forget()),
    vscode.window.onDidChangeActiveTextEditor(() => hover.forget()),
    flow.tree.view.onDidChangeSelection(({ selection: [row] }) => {
      if (row?.data?.node) variables.show(row.data as RanCall);
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration('uta.nodePath')) void engine.stop();
      if (change.affectsConfiguration('uta.codeLens')) lenses.refresh();
      if (change.affectsConfiguration('uta.generateLens')) generateLenses.refresh();
    }),
  );
}
