import type { Timing } from '../assistant/generation/generation-types';

const WIDTHS = { phase: 26, figure: 12 };

function row(phase: string, ...figures: string[]): string {
  return `  ${phase.padEnd(WIDTHS.phase)}${figures.map((each) => each.padStart(WIDTHS.figure)).join('')}`.trimEnd();
}

function rowsOf({ phase, ms, cpuMs, work, parts = [] }: Timing, indent: string): string[] {
  return [
    row(indent + phase, ...[ms, cpuMs, work].map((figure) => figure?.toLocaleString('en') ?? '')),
    ...parts.flatMap((part) => rowsOf(part, `${indent}  `)),
  ];
}

export function timingsText(timings: readonly Timing[]): string[] {
  return [row('Phase', 'ms', 'CPU ms', 'work'), ...timings.flatMap((timing) => rowsOf(timing, ''))];
}
