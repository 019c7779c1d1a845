/** The ways in which doubles get into a class. */
export const INJECTIONS = [
  { label: 'manual', description: 'Pass each double by constructor, setter or property' },
  { label: 'container', description: 'A testing container provides the subject and a mock for each token' },
  { label: 'wired', description: "The application's real module, with only the outside world mocked" },
] as const;

export type InjectionMode = (typeof INJECTIONS)[number]['label'];

export const INJECTION_MODES: InjectionMode[] = INJECTIONS.map(({ label }) => label);
