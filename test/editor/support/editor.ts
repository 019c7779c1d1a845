import { execFileSync } from 'node:child_process';
import path from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, inject } from 'vitest';
import type { TempProject } from '../../support/project';
import { launch, type LaunchOptions } from './launch';
import { folderOf, screenshots } from './places';

type Name = string | RegExp;

const CLICK_MS = 15_000;

function processesWhere(accepts: (line: string) => boolean) {
  const processes = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' }).split('\n');
  return processes.filter(accepts).map(parseFloat);
}

/** A VS Code window, driven by mouse and keyboard alone. */
export class Editor {
  page!: Page;

  /** Opens the palette again if it closes, as it does when earlier work takes the focus. */
  async command(title: string) {
    const item = this.quickPick().getByText(title).first();
    await expect
      .poll(async () => {
        await this.page.keyboard.press('F1');
        await this.page.keyboard.insertText(title);
        await item.waitFor({ state: 'attached' });
        return item.click({ timeout: CLICK_MS }).then(
          () => true,
          () => false,
        );
      })
      .toBe(true);
  }

  async pick(label: Name) {
    await this.quickPick().getByText(label).first().click();
  }

  quickPick() {
    return this.page.locator('.quick-input-widget .quick-input-list');
  }

  async open(file: string) {
    await this.page.keyboard.press('Control+P');
    await this.page.keyboard.insertText(file);
    await this.quickPick().getByText(path.basename(file), { exact: true }).first().click();
    await this.shows(path.basename(file));
  }

  private firstLineOf(name: string) {
    return this.page.locator(`.editor-group-container.active .monaco-editor[data-uri$="/${name}"] .view-line`).first();
  }

  /** Waits until this file is in the active editor. */
  async shows(name: string) {
    await this.firstLineOf(name).waitFor();
  }

  /** Clicks a row until its file opens, since VS Code drops a click on a tree that it is drawing anew. */
  async follow(view: string, row: Name, file: string) {
    await expect
      .poll(
        async () => {
          if (await this.firstLineOf(file).isVisible()) return true;
          await this.row(view, row).click();
          return false;
        },
        { interval: 1000 },
      )
      .toBe(true);
  }

  /** The lines of the active editor that are on the screen, saved or not. */
  text() {
    return this.lines().evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll('\u00A0', ' '))
        .join('\n'),
    );
  }

  lines() {
    return this.page.locator('.editor-group-container.active .view-line');
  }

  word(word: string, line: Name = word) {
    return this.lines().filter({ hasText: line }).getByText(word).first();
  }

  async menu(target: Locator, item: Name) {
    await target.click({ button: 'right' });
    await this.menuItem(item).click({ delay: 200 });
  }

  menuItem(name: Name) {
    // A name may be followed by its keys.
    return this.page.getByRole('menuitem').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  /** The titles in the open lightbulb. */
  actions() {
    return this.page.locator('.action-widget .monaco-list-row.action .title').allInnerTexts();
  }

  /** VS Code shows the lightbulb only if the editor has the focus when the cursor moves, so that is repeated. */
  private async showsLightbulb() {
    const bulb = this.page.locator('.lightBulbWidget:visible, [class*="codicon-gutter-lightbulb"]').first();
    await expect
      .poll(async () => {
        try {
          await bulb.waitFor({ timeout: CLICK_MS });
          return true;
        } catch {
          await this.command('View: Focus Active Editor Group');
          await this.page.keyboard.press('ArrowRight');
          await this.page.keyboard.press('ArrowLeft');
          return false;
        }
      })
      .toBe(true);
  }

  /** Opens the lightbulb at the cursor. */
  async lightbulb(title: Name) {
    const action = this.page.locator('.action-widget .monaco-list-row').filter({ hasText: title }).first();
    // VS Code drops the request when its own, which follows each move of the cursor, overtakes it.
    await this.showsLightbulb();
    await expect
      .poll(async () => {
        await this.page.keyboard.press('Control+.');
        await this.page
          .locator('.action-widget .monaco-list-row:visible, .monaco-editor-overlaymessage')
          .first()
          .waitFor();
        if (await action.isVisible()) return true;
        // In an open list, the same keys would choose its first action.
        await this.page.keyboard.press('Escape');
        return false;
      })
      .toBe(true);
    // The list ignores the mouse until it has moved.
    return async () => {
      await action.hover({ force: true });
      await action.click();
    };
  }

  async quickFix(title: Name) {
    const choose = await this.lightbulb(title);
    await choose();
  }

  lens(title: string, index = 0) {
    return this.page.locator('.codelens-decoration a').filter({ hasText: title }).nth(index);
  }

  view(title: string) {
    return this.page.locator('.pane').filter({ has: this.page.getByRole('heading', { name: title, exact: true }) });
  }

  row(view: string, name: Name) {
    return this.view(view).getByRole('treeitem', { name });
  }

  /** The Preview's rows that have a box, once it has opened whole. */
  private async previewRows() {
    await this.page.locator('.monaco-diff-editor .modified .view-line').first().waitFor();
    const rows = this.view('Preview')
      .getByRole('treeitem')
      .filter({ has: this.page.getByRole('checkbox') });
    await rows.first().waitFor();
    return rows;
  }

  /** The titles of the Preview's boxes, from the top. */
  async previewed() {
    return (await this.previewRows()).locator('.label-name').allInnerTexts();
  }

  /** Turns a box of the Preview, by its number or its title, and waits until the view has taken it in. */
  async toggle(box: number | RegExp) {
    const rows = await this.previewRows();
    const row = typeof box === 'number' ? rows.nth(box) : rows.filter({ hasText: box }).first();
    const message = this.view('Preview').getByText('Nothing is written yet');
    const before = await message.innerText();
    await row.getByRole('checkbox').click();
    await this.moveAway();
    await expect.poll(() => message.innerText()).not.toBe(before);
  }

  /** The new side of the diff that is shown, as far as it is on the screen. */
  async diffText() {
    return (await this.page.locator('.monaco-diff-editor .modified .view-lines').last().innerText()).replaceAll(
      '\u00A0',
      ' ',
    );
  }

  /** What VS Code's TypeScript service finds in the new side of the diff. */
  async diffSymbols() {
    await this.page.locator('.monaco-diff-editor .modified .view-line').first().click();
    await this.page.keyboard.press('Control+Shift+O');
    const symbols = await this.quickPick().filter({ hasText: 'symbols' }).innerText();
    await this.page.keyboard.press('Escape');
    return symbols;
  }

  /** A row of the Test Explorer, which has no heading while it is the only view. */
  testItem(name: Name) {
    return this.page.locator('.test-explorer').getByRole('treeitem', { name });
  }

  explorerFile(name: string) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  notification(text: Name) {
    return this.page.locator('.notification-list-item').filter({ hasText: text });
  }

  async message(text: Name) {
    return this.notification(text).locator('.notification-list-item-message').first().innerText();
  }

  clearMessages() {
    return this.command('Notifications: Clear All Notifications');
  }

  /** The process ids of the running engines. Only one window is open at a time. */
  engines() {
    return processesWhere((line) => line.includes(inject('extensions')) && line.endsWith('engine.js'));
  }

  /** Those of VS Code's own TypeScript service, which gets a new one after a crash. */
  typeScriptServers() {
    return processesWhere((line) => line.includes(folderOf()) && line.includes('tsserver.js'));
  }

  /** Holds the engine still, so that what the user does meanwhile never races with it. */
  async whileStopped(engine: number, meanwhile: () => Promise<void>) {
    process.kill(engine, 'SIGSTOP');
    try {
      await meanwhile();
    } finally {
      if (this.engines().includes(engine)) process.kill(engine, 'SIGCONT');
    }
  }

  async save() {
    await this.command('File: Save All');
    await expect.poll(() => this.page.locator('.tab.dirty').count()).toBe(0);
  }

  async widenSideBar() {
    const { x, width } = (await this.page.locator('.part.sidebar').boundingBox())!;
    await this.page.mouse.move(x + width, 400);
    await this.page.mouse.down();
    await this.page.mouse.move(560, 400);
    await this.page.mouse.up();
    await this.page.mouse.move(900, 600);
  }

  /** From anything that has a tooltip, which would cover what lies next to it. */
  moveAway() {
    return this.page.mouse.move(200, 16);
  }

  async screenshot(name: string) {
    await this.moveAway();
    await this.page.screenshot({ path: path.join(screenshots, `${name}.png`) });
  }
}

/** One window for all tests of a suite. A failure leaves a screenshot. */
export function useEditor(project: TempProject, options: () => LaunchOptions = () => ({})): Editor {
  const editor = new Editor();
  let close: (() => Promise<void>) | undefined;
  let broken = false;
  beforeAll(async () => {
    ({ page: editor.page, close } = await launch(project.root, options()));
    await editor.explorerFile('package.json').first().waitFor();
    // A Command Palette that opens earlier never gets our commands.
    await editor.page.getByRole('tab', { name: 'Unit Test Assistant' }).waitFor();
  });
  beforeEach(({ onTestFailed, task, skip }) => {
    // Each test goes on from where the last one left the window.
    skip(broken, 'An earlier step failed.');
    onTestFailed(async () => {
      broken = true;
      await editor.screenshot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 40)}`);
    });
  });
  afterAll(() => close?.());
  return editor;
}
