import * as z from 'zod';

const text = z.string().min(1);

const user = z.strictObject({
  login: text.describe('The name under which the items of this user are shown.'),
  email: text.optional().describe('The address that git or a tag may give for this user.'),
  name: text.optional().describe('The full name that git or a tag may give for this user.'),
});

/** Nothing has a default here, so that a properties file can fill in what is left out. */
export const authorshipSchema = z
  .strictObject({
    sourceControl: z.boolean().optional().describe('Whether git blame is asked. It is, unless this is false.'),
    mapFile: z
      .union([text, z.literal(false)], { error: 'it must be a path or false' })
      .optional()
      .describe('An XML file that maps paths to authors.'),
    tags: z.boolean().optional().describe('Whether @author tags are read. They are, unless this is false.'),
    currentUser: z.boolean().optional().describe('Whether what is left goes to you. It does, unless this is false.'),
    ignoreCase: z.boolean().optional().describe('Whether names that differ only in case are one author.'),
    users: z.array(user).optional().describe('The login, email and full name that stand for one person.'),
    mappings: z.record(text, text).optional().describe("Gives one user's items to another: { old: new }."),
    properties: text.optional().describe('A Jtest-style properties file that gives these settings.'),
  })
  .optional()
  .describe('Who a finding, failure or recommendation belongs to. Paths start at this file.');

export type AuthorshipSettings = NonNullable<z.output<typeof authorshipSchema>>;
