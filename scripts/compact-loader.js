const { transformSync } = require('esbuild');

/** A webpack loader that drops comments and indentation. Names stay, so stack traces can still be read. */
module.exports = (source) =>
  transformSync(source, { minifyWhitespace: true, lineLimit: 200, legalComments: 'inline' }).code;
