import { withValuesReplaced, type RecordedCall } from '../../model/exchange/examples';
import { wordsOf } from '../../model/words/names';
import { secretsOf } from '../../model/words/secrets';
import type { Job } from '../generation/job';

/** Whatever these hold is secret, however short and plain. */
const ALWAYS = /(password|passwd|passphrase|secret|authorization|cookie)(_?hash)?$|^(pin|otp)$/i;
/** A signed token, a private key, a password's hash, a key with its issuer's prefix, or a long run of mixed characters. */
const LOOKS_LIKE_KEY =
  /^eyJ[\w-]+\.[\w-]+\.|-----BEGIN [A-Z ]*PRIVATE|^\$(2[aby]|argon2\w+|scrypt)\$|^([spr]k|gh[pos]|xox\w|whsec)[_-][\w-]{12,}$|^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[A-Za-z\d+/=]{32,}$/;
const SHORTEST_INSIDE = 8;

function secretPartsOf({ workspace }: Job, name: string, value: string): string[] {
  // A bare `key` is as often that of a cache or a table.
  const named = name === 'key' ? secretsOf('', value, true) : secretsOf(name, value, false);
  if (named.length > 0) return named;
  const isSecret =
    (ALWAYS.test(name) && value !== '') || LOOKS_LIKE_KEY.test(value) || workspace.secrets.hide(value) !== value;
  return isSecret ? [value] : [];
}

/**
 * The calls with a plain stand-in wherever a secret was, the same for each of its uses, and the name of the secret behind
 * each stand-in. What the source or `spared` spells out stays, since the new tests would give nothing away.
 */
export function withoutSecrets(
  job: Job,
  calls: readonly RecordedCall[],
  spared = '',
): { calls: RecordedCall[]; standIns: Map<string, string> } {
  const { source, workspace } = job;
  const literals = [...source.matchAll(/(['"`])([^'"`\n$]+)/g)].map(([, , text]) => text!);
  const isSpelled = (secret: string): boolean =>
    workspace.secrets.hide(secret) === secret && (literals.includes(secret) || spared.includes(secret));
  const [bySecret, standIns] = [new Map<string, string>(), new Map<string, string>()];
  const note = (secret: string, name: string): void => {
    // The code may ask how it starts, as with `Bearer `.
    const start =
      literals.find((each) => each.length < secret.length / 2 && each.length > 2 && secret.startsWith(each)) ?? '';
    const plain = `${start}test-${
      wordsOf(name.replace(/^get(?=[A-Z])/, ''))
        .join('-')
        .toLowerCase() || 'secret'
    }`;
    const twins = [...standIns.keys()].filter((each) => each.replace(/-\d+$/, '') === plain).length;
    bySecret.set(secret, twins === 0 ? plain : `${plain}-${twins + 1}`);
    standIns.set(bySecret.get(secret)!, name || 'a key');
  };
  for (const call of calls)
    withValuesReplaced(call, (seen, name) => {
      for (const secret of typeof seen === 'string' ? secretPartsOf(job, name, seen) : [])
        if (!bySecret.has(secret) && !isSpelled(secret)) note(secret, name);
      return seen;
    });
  const long = [...bySecret]
    .filter(([{ length }]) => length >= SHORTEST_INSIDE)
    .sort(([a], [b]) => b.length - a.length);
  const replaced = (text: string): string =>
    bySecret.get(text) ?? long.reduce((rest, [secret, standIn]) => rest.replaceAll(secret, standIn), text);
  const clean = calls.map((call) =>
    withValuesReplaced(call, (seen) => (typeof seen === 'string' ? replaced(seen) : seen)),
  );
  return { calls: workspace.secrets.hideIn(clean), standIns };
}
