import picocolors from 'picocolors';

const { platform, stdout, env } = process;

/** On Windows, picocolors would also color what goes to a file or another program. */
const isRedirected = platform === 'win32' && !stdout.isTTY && !env.FORCE_COLOR && !env.CI;

export const colors = picocolors.createColors(picocolors.isColorSupported && !isRedirected);
