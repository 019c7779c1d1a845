const fs = require('node:fs');
const path = require('node:path');
const webpack = require('webpack');
const licenceNotices = require('./scripts/licence-notices');

/** Every `name.entry.ts` under src is the start of a process or a file that a runner loads, built to `dist/name.js`. */
const entry = Object.fromEntries(
  fs
    .readdirSync(path.join(__dirname, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.entry.ts'))
    .map((file) => [path.basename(file, '.entry.ts'), path.join(__dirname, 'src', file)]),
);

const COMPILER = /@ts-morph[\\/]common[\\/]dist[\\/]typescript\.js$/;

const HOT_GLOBALS =
  'Array, Boolean, Infinity, JSON, Map, Math, Number, Object, Proxy, Reflect, Set, String, Symbol, WeakMap';

module.exports = {
  mode: 'production',
  target: 'node20',
  entry,
  output: { path: path.join(__dirname, 'dist'), library: { type: 'commonjs2' }, clean: true },
  externals: { vscode: 'commonjs vscode' },
  resolve: { extensions: ['.ts', '.js'] },
  node: { __dirname: false, __filename: false },
  module: {
    // The compiler requires only Node's own modules, and parsing its 9 MB would triple the build time.
    noParse: COMPILER,
    rules: [
      { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true, compilerOptions: { noEmit: false } } },
    ],
  },
  optimization: {
    // Readable stack traces are worth more than the bytes, which the .vsix compresses anyway.
    minimize: false,
    // Our code runs inside the user's tests, and must see their NODE_ENV.
    nodeEnv: false,
    concatenateModules: false,
    moduleIds: 'named',
    chunkIds: 'deterministic',
    // The command and the engine share their chunks, and so their code cache. What a runner loads stays whole.
    splitChunks: { chunks: (chunk) => !chunk.canBeInitial() || ['cli', 'engine'].includes(chunk.name) },
  },
  plugins: [
    new webpack.BannerPlugin({
      banner: "require = require('./code-cache.js').withCodeCache(require);",
      raw: true,
      include: /^(cli|engine)\.js$/,
    }),
    // In Jest's sandbox every read of a global goes through an interceptor, which is far slower than a local.
    new webpack.BannerPlugin({
      banner: `const { ${HOT_GLOBALS} } = globalThis;`,
      raw: true,
      include: /^(explore|tracer)\.js$/,
    }),
    new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, include: /^cli\.js$/ }),
    licenceNotices,
  ],
  cache: {
    type: 'filesystem',
    cacheDirectory: path.join(__dirname, '.cache/webpack'),
    buildDependencies: { config: [__filename] },
  },
  stats: 'errors-warnings',
};
