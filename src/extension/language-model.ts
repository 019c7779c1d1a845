import * as vscode from 'vscode';
import { gistOf, messageOf, UserError } from '../assistant/errors';
import { LONGEST_ANSWER, noModel, type AskModel, type Message } from '../assistant/improve/improve-types';

/** Code has more than this in each token, so a text that fits by this count fits. */
const CHARACTERS_PER_TOKEN = 3;
/** A model that has said nothing for this long has lost its connection. The first request also waits for the user's consent. */
const SILENCE_MS = 300_000;

const JUSTIFICATION = 'Unit Test Assistant sends the source and the tests that you chose, to have the tests improved.';

/** Lists the models, and neither sends anything nor asks for consent. A fork of VS Code may lack the API. */
export async function availableModels(): Promise<vscode.LanguageModelChat[]> {
  try {
    return await vscode.lm.selectChatModels();
  } catch {
    return [];
  }
}

/** Undefined when the user, asked for one of several, chooses none. */
export async function chooseModel(): Promise<vscode.LanguageModelChat | undefined> {
  const models = await availableModels();
  if (models.length === 0) throw noModel();
  if (models.length === 1) return models[0];
  const items = models.map((model) => ({ label: model.name, description: model.vendor, model }));
  return (await vscode.window.showQuickPick(items, { title: 'Which model should improve the tests?' }))?.model;
}

/** How many characters one request may have. */
export function roomOf({ maxInputTokens }: vscode.LanguageModelChat): number {
  return maxInputTokens * CHARACTERS_PER_TOKEN;
}

function troubleWith({ name }: vscode.LanguageModelChat, error: unknown, hasBegun: boolean): UserError {
  const reason = gistOf(messageOf(error));
  switch (Object(error).code) {
    case 'NoPermissions':
      return new UserError(
        `The assistant has no permission to use ${name}.`,
        'Allow it when the editor asks, or in the Accounts menu.',
      );
    case 'Blocked':
      return new UserError(
        `${name} blocked the request, as it does when a quota is spent (${reason}).`,
        'Try later, or choose another model.',
      );
    case 'NotFound':
      return new UserError(`${name} is no longer available.`, 'Choose another model.');
    default:
      return new UserError(
        hasBegun ? `The answer of ${name} broke off (${reason}).` : `${name} gave no answer (${reason}).`,
        'Try again.',
      );
  }
}

function chatMessage({ role, text }: Message): vscode.LanguageModelChatMessage {
  return role === 'user' ? vscode.LanguageModelChatMessage.User(text) : vscode.LanguageModelChatMessage.Assistant(text);
}

/** The engine's way to a model of the editor. */
export function asking(model: vscode.LanguageModelChat): AskModel {
  return async (messages, signal) => {
    const cancellation = new vscode.CancellationTokenSource();
    let answer = '';
    let giveUp!: (reason: unknown) => void;
    const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
    const onAbort = (): void => giveUp(signal.reason);
    const silence = setTimeout(() => giveUp(new Error(`nothing came for ${SILENCE_MS / 60_000} minutes`)), SILENCE_MS);
    const read = async (): Promise<void> => {
      const options = { justification: JUSTIFICATION };
      const response = await model.sendRequest(messages.map(chatMessage), options, cancellation.token);
      for await (const part of response.text) {
        answer += part;
        if (answer.length > LONGEST_ANSWER || cancellation.token.isCancellationRequested) return;
        silence.refresh();
      }
    };
    signal.addEventListener('abort', onAbort);
    try {
      signal.throwIfAborted();
      await Promise.race([read(), givenUp]);
      return answer;
    } catch (error) {
      throw troubleWith(model, error, answer !== '');
    } finally {
      clearTimeout(silence);
      signal.removeEventListener('abort', onAbort);
      cancellation.cancel();
      cancellation.dispose();
    }
  };
}
