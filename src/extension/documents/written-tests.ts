import type * as vscode from 'vscode';
import type { WrittenTest } from '../../assistant/outline/find-tests';

const TEST_CALL = /^\s*(await |void )?(describe|suite|it|test)(\.\w+)*\s*[(`<]/m;
export const LARGEST_PARSED_FILE = 1_000_000;

export function looksLikeTests(text: string): boolean {
  return TEST_CALL.test(text);
}

/** The tests in a document, or nothing while it does not parse. The parser loads with the first test file. */
export async function writtenTests(
  document: Pick<vscode.TextDocument, 'getText' | 'fileName'>,
): Promise<WrittenTest[] | undefined> {
  const text = document.getText();
  if (text.length > LARGEST_PARSED_FILE || !looksLikeTests(text)) return [];
  const { findTests } = await import(/* webpackChunkName: "find-tests" */ '../../assistant/outline/find-tests');
  try {
    return findTests(text, document.fileName);
  } catch {
    return undefined;
  }
}
