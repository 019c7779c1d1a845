import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import type { Files } from '../support/project';
import { generated } from '../web/projects';
import { reactProject } from './projects';

const application = (files: Files = {}) => reactProject('react-ui', { tools: 'react-ui', files });

/** It stands for a plug-in that splits a route into modules, which fails on a source that has probes. */
const SPLITTING = `import fs from 'node:fs';

const transform = (code, id) =>
  id.endsWith('roomId.tsx') && code !== fs.readFileSync(id, 'utf8') ? 'throw new Error("split")' : null;

export default { plugins: [{ name: 'router:code-splitter', enforce: 'pre', transform }] };
`;

describe.runIf(everyFeature)('routes', () => {
  it('runs the guard, the loader and the page of a TanStack route, from a baseline that is let in', async () => {
    const project = await application({ 'vitest.config.js': SPLITTING });

    const { code, titles, branchShare } = await generated(project, 'src/routes/rooms.$roomId.tsx');

    expect(branchShare).toBe(1);
    expect(titles[0]).toMatch(/^shows /);
    expect(titles).toContain('redirects to /join when isMember is false');
    expect(titles).toContain('shows "No such room" when loadRoom fails');
    expect(code).toContain("url:'/rooms/42?view=plan'");
  });

  it.runIf(wholeMatrix)('runs the loader and the action of a React Router module through its page', async () => {
    const { code, titles, branchShare } = await generated(await application(), 'src/RoomSettings.tsx');

    expect(branchShare).toBe(1);
    expect(titles).toContain('redirects to /login when storage has no token');
    expect(code).toContain("expect(router.state.location.pathname).toBe('/rooms')");
    expect(code).toContain('expect(renameRoom).not.toHaveBeenCalled()');
  });
});

describe.runIf(everyFeature)('other forms of route', () => {
  it("hands a framework-mode page its props, and the client's loader that of the server", async () => {
    const { code, branchShare } = await generated(await application(), 'src/framework/booking.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain("expect(loadRoom).toHaveBeenCalledExactlyOnceWith('42')");
    expect(code).toContain("findByText('Bookedas");
    expect(code).toContain("toHaveTextContent('Sorry:");
  });

  it.runIf(wholeMatrix).each([
    ['a lazy route', 'src/routes/help.lazy.tsx', 'Dial100'],
    ['a root route and one that code declares', 'src/code-routes.tsx', 'Nosuchdoor'],
    ["a component that reads a TanStack route's data and context", 'src/RoomBadge.tsx', 'Yourroom:'],
    ['a component that reads the data of a route above its own', 'src/FloorHeading.tsx', "id:'floor'"],
  ])('reaches every branch of %s', async (_, source, text) => {
    const { code, branchShare } = await generated(await application(), source);

    expect(branchShare).toBe(1);
    expect(code).toContain(text);
  });
});

describe.runIf(everyFeature)("the project's own toasts", () => {
  it('spies on the function, and on the one that a hook hands out', async () => {
    const { code, titles } = await generated(await application(), 'src/toasts/CloseRoom.tsx');

    expect(titles).toContainEqual(expect.stringMatching(/^shows the toast "The room stays open" .*closeRoom fails/));
    expect(code).toContain("expect(toast).toHaveBeenCalledExactlyOnceWith({title:'Someoneiscoming'})");
  });

  it.runIf(wholeMatrix)('renders the component that shows those of a store', async () => {
    const { code } = await generated(await application(), 'src/toasts/CallCleaner.tsx');

    expect(code).toContain("getByText('Thecleanerisontheway')");
  });
});

describe.runIf(everyFeature)('component libraries', () => {
  it.runIf(wholeMatrix)('works tabs of MUI', async () => {
    const { code, branchShare } = await generated(await application(), 'src/RoomTabs.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain("user.click(screen.getByRole('tab',{name:'Rules'}))");
  });

  it('puts a menu item in the menu where it is used, and asserts its toast, navigation and stale query', async () => {
    const { code } = await generated(await application(), 'src/BookRoom.tsx');

    expect(code).toContain('<Menu.Rootopen><Menu.Content>{children}</Menu.Content></Menu.Root>');
    expect(code).toContain("expect(toast.error).toHaveBeenCalledExactlyOnceWith('Theroomistaken')");
    expect(code).toContain("expect(router.state.location.href).toBe('/bookings')");
    expect(code).toContain("expect(queryClient.getQueryState(['bookings'])?.isInvalidated).toBe(true)");
  });

  it('picks from a Radix select, with the methods that jsdom lacks', async () => {
    const { code } = await generated(await application(), 'src/SlotPicker.tsx');

    expect(code).toContain('Element.prototype.hasPointerCapture=');
    expect(code).toMatch(
      /findByRole\('option',\{name:'Morning'\}\)\);[^;]*onPick\)\.toHaveBeenCalledExactlyOnceWith\('AM'\)/,
    );
  });

  it.runIf(wholeMatrix)('works a select in a dialog of MUI, and waits for the dialog to go', async () => {
    const { code, titles, branchShare } = await generated(await application(), 'src/Catering.tsx');

    expect(branchShare).toBe(1);
    expect(titles).toContain('shows "Order by ten" after selecting "Lunch"');
    expect(code).toContain(
      "waitFor(()=>expect(screen.queryByRole('dialog',{name:'Catering'})).not.toBeInTheDocument())",
    );
  });
});

describe.runIf(everyFeature)('a form behind a provider that loads its value', () => {
  it('finds a text that its rule accepts, ticks its box, puts it right, and sees the window leave', async () => {
    const { code, branchShare } = await generated(await application(), 'src/DoorCode.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain('vi.mocked(useAccount).mockReturnValue({isSignedIn:false})');
    expect(code).toMatch(/expect\(onOpen\)\.toHaveBeenCalledExactlyOnceWith\('\d{6}',true\)/);
    expect(code).toMatch(/'Open'\}\)\);awaituser\.type\([^]*?queryByRole\('alert'\)\)\.not\./);
    expect(code).toContain("expect(location.assign).toHaveBeenCalledWith('/sign-in')");
  });
});

describe.runIf(everyFeature)('hooks with a mutation', () => {
  it('calls it, and sees the data that is fetched again', async () => {
    const { code } = await generated(await application(), 'src/useRooms.ts');

    expect(code).toContain('result.current.closing.mutate(');
    expect(code).toContain('vi.mocked(listRooms).mockResolvedValueOnce(');
    expect(code).not.toMatch(/idle|failureCount/);
  });
});
