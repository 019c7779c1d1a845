import type { Library } from '../model/boundary/library';

const NETWORK: Library = { reaches: 'network', except: ['validateHeader*', 'Agent', 'BlockList'] };
const RANDOM_IDS = ['randomUUID', 'randomInt'];
const ENTROPY = ['Math.random', 'randomBytes', 'getRandomValues'];

/** Node's own modules, by their names without `node:`. Those that are not here stay inside the process. */
export const NODE_MODULES: Readonly<Record<string, Library>> = {
  child_process: { reaches: 'processes' },
  crypto: { random: RANDOM_IDS, entropy: ENTROPY, verifies: ['verify'] },
  dgram: NETWORK,
  dns: NETWORK,
  fs: { reaches: 'files' },
  http: NETWORK,
  http2: NETWORK,
  https: NETWORK,
  net: NETWORK,
  sqlite: { reaches: 'database' },
  tls: NETWORK,
};

export const GLOBALS: Library = {
  reaches: 'network',
  through: ['fetch'],
  random: RANDOM_IDS,
  entropy: ENTROPY,
  exits: ['exit'],
};
