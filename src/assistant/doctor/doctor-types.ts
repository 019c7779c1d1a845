export interface DoctorRequest {
  /** A file or folder of the project. */
  file: string;
}

export interface Check {
  label: string;
  text: string;
  ok: boolean;
  /** What to do about it. A check that is `ok` may have one too, as advice. */
  remedy?: string;
}

/** One of the things that keep invented input from doing harm. */
export interface Wall {
  name: 'guard' | 'addons' | 'permission-model';
  stands: boolean;
  /** What it stops, or why it does not stand. */
  text: string;
}

export interface DoctorResult {
  checks: Check[];
  /** Each is among the checks too. There are none when the project cannot run a test. */
  walls: Wall[];
}
