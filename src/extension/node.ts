import os from 'node:os';
import * as vscode from 'vscode';
import { findNode } from '../assistant/engine/find-node';
import { uriOf } from './documents/files';

/** The Node that runs a folder's tests. */
export function nodeFor(folder: string): Promise<string> {
  const configured = vscode.workspace.getConfiguration('uta', uriOf(folder)).get<string>('nodePath');
  return findNode({ configured, folder, home: os.homedir(), env: process.env });
}
