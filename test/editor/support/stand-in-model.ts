import { emptyProject, type Files } from '../../support/project';

/** What the model does with one request: stream a text, and then perhaps fail. `endless` repeats the text. */
export interface Turn {
  text?: string;
  endless?: boolean;
  fails?: 'Blocked' | 'NoPermissions' | 'Error';
}

const CODE = `const fs = require('node:fs');
const vscode = require('vscode');
const place = (name) => require('node:path').join(process.env.STAND_IN_FOLDER, name);
const read = (name) => JSON.parse(fs.readFileSync(place(name), 'utf8'));
const write = (name, data) => fs.writeFileSync(place(name), JSON.stringify(data));
const MODEL = { id: 'one', name: 'Parrot', family: 'parrot', version: '1', maxInputTokens: 50000, maxOutputTokens: 8000, capabilities: {} };

exports.activate = () => {
  vscode.commands.registerCommand('standIn.provide', () => {
    vscode.lm.registerLanguageModelChatProvider('stand-in', {
      provideLanguageModelChatInformation: () => [MODEL],
      provideTokenCount: async (_, text) => String(text).length,
      async provideLanguageModelChatResponse(_, messages, __, progress, token) {
        write('requests.json', [...read('requests.json'), messages.map(({ content }) => content[0].value)]);
        const [turn = { text: 'DONE' }, ...later] = read('turns.json');
        write('turns.json', later);
        do {
          if (turn.text) progress.report(new vscode.LanguageModelTextPart(turn.text));
          await new Promise((resolve) => setTimeout(resolve, 100));
        } while (turn.endless && !token.isCancellationRequested);
        if (turn.fails) throw turn.fails === 'Error' ? new Error('socket closed') : vscode.LanguageModelError[turn.fails]('no more');
      },
    });
    vscode.window.showInformationMessage('The model is there.');
  });
  vscode.commands.registerCommand('standIn.callTool', async () => {
    const { tool, input } = read('call.json');
    const results = new Map();
    // The editor may start several servers, each with a tool of this name.
    for (;;) {
      for (const { name } of vscode.lm.tools.filter(({ name }) => name.endsWith(tool) && !results.has(name))) {
        results.set(name, JSON.parse((await vscode.lm.invokeTool(name, { input })).content[0].value));
        write('results.json', [...results.values()]);
      }
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  });
};
`;

/** An extension with a scripted model, and with a command that calls a tool as an agent would. */
export class StandIn {
  private readonly folder = emptyProject('stand-in');
  readonly env = { STAND_IN_FOLDER: this.folder.root };
  readonly files: Files = {
    'test.stand-in-1.0.0/extension.js': CODE,
    'test.stand-in-1.0.0/package.json': {
      ...{ name: 'stand-in', publisher: 'test', version: '1.0.0', engines: { vscode: '^1.104.0' } },
      main: 'extension.js',
      contributes: {
        languageModelChatProviders: [{ vendor: 'stand-in', displayName: 'Stand-in' }],
        commands: [
          { command: 'standIn.provide', title: 'Provide the Model' },
          { command: 'standIn.callTool', title: 'Call the Tool' },
        ],
      },
    },
  };

  constructor() {
    this.willAnswer();
  }

  /** Also forgets the earlier requests. */
  willAnswer(...turns: Turn[]) {
    this.folder.write({ 'turns.json': turns, 'requests.json': [] });
  }

  /** The texts of each request's messages. */
  requests(): string[][] {
    return JSON.parse(this.folder.read('requests.json'));
  }

  willCall(tool: string, input: object) {
    this.folder.write({ 'call.json': { tool, input }, 'results.json': [] });
  }

  toolResults(): object[] {
    return JSON.parse(this.folder.read('results.json'));
  }
}
