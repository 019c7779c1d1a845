import { matchesWildcards } from '../words/text-patterns';

/** What a call is made on, by the names that a pattern can use. */
export interface Callee {
  className?: string;
  member?: string;
  constructs?: boolean;
  /** A package name, or a project-relative path without its extension. */
  module?: string;
  exportName?: string;
  /** A private or protected member. */
  hidden?: boolean;
}

function matches(wildcards: string, name: string | undefined): boolean {
  return name !== undefined && matchesWildcards(wildcards, name);
}

function bare(module: string): string {
  return module.replace(/^(node:|\.\/)/, '').replace(/\.[cm]?[jt]sx?$/, '');
}

function matchesPattern(pattern: string, callee: Callee): boolean {
  if (pattern.startsWith('new ')) return !!callee.constructs && matches(pattern.slice(4).trim(), callee.className);
  if (callee.constructs) return false;
  const hash = pattern.lastIndexOf('#');
  if (hash > 0) {
    const inModule = matches(bare(pattern.slice(0, hash)), callee.module && bare(callee.module));
    return inModule && callee.className === undefined && matches(pattern.slice(hash + 1), callee.exportName);
  }
  const dot = pattern.lastIndexOf('.');
  return dot > 0 && matches(pattern.slice(0, dot), callee.className) && matches(pattern.slice(dot + 1), callee.member);
}

/** The forms are `Class.method`, `new Class` and `module#export`; `*` stands for any run of characters. */
export function matchesMockable(patterns: readonly string[], callee: Callee): boolean {
  return patterns.some((pattern) => matchesPattern(pattern.trim(), callee));
}

/** The narrowest pattern that matches a callee, if it has the names for one. */
export function patternOf({ className, member, constructs, module, exportName }: Callee): string | undefined {
  if (className && constructs) return `new ${className}`;
  if (className && member) return `${className}.${member}`;
  return module && exportName ? `${module}#${exportName}` : undefined;
}
