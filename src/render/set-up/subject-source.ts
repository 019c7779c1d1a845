/** Where the subject comes from: the suite's `beforeEach`, the test but into the suite's variable, or the test alone. */
export interface SubjectSource {
  from: 'suite' | 'test' | 'test-alone';
  variable: string;
}
