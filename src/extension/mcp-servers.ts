import * as vscode from 'vscode';
import { builtFile } from '../assistant/built-file';
import { fileOf } from './documents/files';
import { nodeFor } from './node';

interface StdioServer {
  label: string;
  command: string;
  args: string[];
}

/** What VS Code 1.101 added. The extension also runs on 1.100, and is compiled against its types. */
interface McpApi {
  McpStdioServerDefinition: new (
    label: string,
    command: string,
    args: string[],
    env: object,
    version: string,
  ) => StdioServer;
  lm: {
    registerMcpServerDefinitionProvider(
      id: string,
      provider: {
        onDidChangeMcpServerDefinitions: vscode.Event<void>;
        provideMcpServerDefinitions(): StdioServer[];
        resolveMcpServerDefinition(server: StdioServer): Promise<StdioServer>;
      },
    ): vscode.Disposable;
  };
}

/** In 1.100 the same names are a proposed API, which throws when it is used. */
function mcpApi(): McpApi | undefined {
  const [major = 0, minor = 0] = vscode.version.split('.').map(Number);
  const isStable = (major > 1 || minor > 100) && 'registerMcpServerDefinitionProvider' in vscode.lm;
  return isStable ? (vscode as unknown as McpApi) : undefined;
}

/** VS Code tells an extension's servers apart by their labels alone. */
function labelOf({ name, uri }: vscode.WorkspaceFolder): string {
  const all = vscode.workspace.workspaceFolders ?? [];
  if (all.length === 1) return 'Unit Test Assistant';
  const isAmbiguous = all.filter((other) => other.name === name).length > 1;
  return `Unit Test Assistant (${isAmbiguous ? uri.fsPath : name})`;
}

/** Offers `uta mcp` to the editor's agents, once for each folder of a trusted workspace. */
export function registerMcpServers(version: string): vscode.Disposable[] {
  const api = mcpApi();
  if (!api) return [];
  const changed = new vscode.EventEmitter<void>();
  const serverFor = (folder: vscode.WorkspaceFolder): StdioServer =>
    new api.McpStdioServerDefinition(
      labelOf(folder),
      'node',
      [builtFile('cli'), 'mcp', fileOf(folder.uri)],
      {},
      version,
    );
  return [
    changed,
    vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
    api.lm.registerMcpServerDefinitionProvider('uta', {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions: () =>
        vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []).map(serverFor) : [],
      // Looking for Node starts processes, so it waits until the server is wanted.
      resolveMcpServerDefinition: async (server) =>
        Object.assign(server, { command: await nodeFor(server.args.at(-1)!) }),
    }),
  ];
}
