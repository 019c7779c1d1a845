import type { AngularBuilder } from '../../project/project';

/** Analog empties a set-up file that its tsconfig leaves out, and we do not. Such a project's tests start TestBed themselves. */
export const RESTARTABLE_TEST_BED = `import '@angular/compiler';
import { getTestBed } from '@angular/core/testing';

const testBed = getTestBed();
const start = testBed.initTestEnvironment.bind(testBed);
testBed.initTestEnvironment = (...args) => (testBed.resetTestEnvironment(), start(...args));`;

/** The set-up file that the builder of `ng test` makes up: the polyfills, then a TestBed that is reset around each test. */
export function testBedSetup({ polyfills, providersFile }: AngularBuilder): string {
  const hasZone = polyfills.includes('zone.js');
  const loaded = [...polyfills, ...(hasZone ? ['zone.js/testing'] : []), '@angular/compiler'];
  return `${loaded.map((each) => `import ${JSON.stringify(each)};`).join('\n')}
import { NgModule, provideZoneChangeDetection } from '@angular/core';
import { getTestBed, ɵgetCleanupHook as getCleanupHook } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { afterEach, beforeEach } from 'vitest';
${providersFile ? `import providers from ${JSON.stringify(providersFile)};` : 'const providers = [];'}

beforeEach(getCleanupHook(false));
afterEach(getCleanupHook(true));
class TestModule {}
NgModule({ providers: [${hasZone ? 'provideZoneChangeDetection(), ' : ''}...providers] })(TestModule);
getTestBed().initTestEnvironment([BrowserTestingModule, TestModule], platformBrowserTesting(), {
  errorOnUnknownElements: true,
  errorOnUnknownProperties: true,
});`;
}
