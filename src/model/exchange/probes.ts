/** Which probes the instrumenter puts into one file. */
export interface Probes {
  /** Calls and their results, for the flow tree. */
  calls: boolean;
  /** Counters for istanbul, beside the call probes. */
  coverage?: boolean;
  /** Beside the call probes, each function reports its own calls. */
  entrances?: boolean;
  /** A tick in every loop, so that an endless one can be ended. */
  loops: boolean;
  /** Branches with their distances, mutants, and calls that can be stubbed, for the search. */
  search: boolean;
}

/** Which files of a run get which probes. Files under node_modules never get any. */
export interface ProbePlan {
  calls?: boolean;
  coverage?: boolean;
  loops?: boolean;
  /** The one file that gets the search's probes. */
  subject?: string;
  /** The one file whose functions report their own calls. */
  recorded?: string;
}
