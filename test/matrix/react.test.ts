import { describe, expect, it } from 'vitest';
import { LIBRARY, reactProject } from '../react/projects';
import { plainVitest, typeCheck, uta, utaJson } from '../support/commands';
import { generated, plainJest } from '../web/projects';
import { everyFeature, wholeMatrix } from './setups';

const JEST = {
  'package.json': { name: 'sample', private: true, scripts: { test: 'jest' } },
  'jest.config.json': {
    transform: { '\\.[jt]sx?$': ['@swc/jest', { jsc: { transform: { react: { runtime: 'automatic' } } } }] },
  },
  'tsconfig.json': {
    compilerOptions: {
      lib: ['ES2022', 'DOM'],
      jsx: 'react-jsx',
      module: 'preserve',
      strict: true,
      skipLibCheck: true,
      types: ['jest'],
    },
    include: ['src'],
  },
};

const HELPER = `import { render } from '@testing-library/react';
import type { ReactElement } from 'react';
import { Provider } from 'react-redux';
import { configureStore } from '@reduxjs/toolkit';
import { visits } from './store';

export function renderWithStore(ui: ReactElement) {
  return render(<Provider store={configureStore({ reducer: { visits: visits.reducer } })}>{ui}</Provider>);
}
`;

const FORGETFUL = `import { render, screen } from '@testing-library/react';
import { expect, it } from 'vitest';
import { Opening } from './Opening';

it('shows the hours', async () => {
  render(<Opening />);

  expect((await screen.findByText(/^Open/)).textContent).not.toBe('Open: unknown');
});
`;

describe.runIf(everyFeature)('React 19 under Vitest', () => {
  it('makes a new Redux store for each test, and resets a Zustand store', async () => {
    const { code, branchShare } = await generated(await reactProject('react-app'), 'src/Toolbar.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain('-environmentjsdom*/');
    expect(code).toContain('conststore=configureStore({reducer:{visits:visits.reducer}');
    expect(code).toContain('useTheme.setState(useTheme.getInitialState(),true)');
  });

  it("renders with the project's own helper", async () => {
    const project = await reactProject('react-app', { files: { 'src/test-utils.tsx': HELPER } });

    const { code } = await generated(project, 'src/Toolbar.tsx');

    expect(code).toContain('renderWithStore(<Toolbar/>)');
    expect(code).not.toContain('configureStore');
  });

  it('replaces only the child that cannot run', async () => {
    const { code } = await generated(await reactProject('react-app'), 'src/Report.tsx');

    expect(code).toContain('(vi.mocked(Chart)asMock).mockReturnValue(null)');
    expect(code).toContain("getByText('Live')");
  });

  it.runIf(wholeMatrix)('presses keys on the fake clock, keeps odd text as text, and needs no jest-dom', async () => {
    const project = await reactProject('react-app', { without: /jest-dom/ });

    const { code, branchShare } = await generated(project, 'src/Toast.tsx');
    const { stdout, stderr } = await plainVitest(project);

    expect(branchShare).toBe(1);
    expect(code).toContain("user.keyboard('{Escape}')");
    expect(code).toContain('advanceTimersByTimeAsync(5000)');
    expect(code).toContain('expect(vi.getTimerCount()).toBe(0)');
    expect(stdout + stderr).not.toContain('not wrapped in act');
  });

  it.runIf(wholeMatrix)('infers the props of a component in JavaScript from their use', async () => {
    const { code, branchShare } = await generated(await reactProject('react-app'), 'src/Tags.jsx');

    expect(branchShare).toBe(1);
    expect(code).toContain('expect(onRemove).toHaveBeenCalledExactlyOnceWith(');
  });

  it.runIf(wholeMatrix)(
    'writes a skeleton that compiles, and shows the calls of a generated test in its flow',
    async () => {
      const project = await reactProject(LIBRARY);

      await uta(project, 'generate', 'src/LoanForm.tsx', 'src/useDebounced.ts', '--skeleton');
      await generated(project, 'src/BookPage.tsx');
      const { stdout } = await uta(project, 'run', 'src/BookPage.test.tsx', '--flow');

      expect(project.read('src/LoanForm.test.tsx')).toContain('render(<LoanForm ');
      expect(project.read('src/useDebounced.test.ts')).toContain('renderHook(() => useDebounced(');
      expect((await typeCheck(project)).stdout).toBe('');
      expect(stdout).toMatch(/ render\(.*\n(.*│.*\n)*.*│.* loadBook\('42'\).*\[stubbed\]/);
    },
  );

  it('mocks the request of a component from its test', async () => {
    const files = {
      'src/Opening.test.tsx': FORGETFUL,
      'vitest.config.ts': "export default { test: { environment: 'jsdom' } };",
    };
    const project = await reactProject('react-app', { files });

    const { status, json } = await utaJson(project, 'fix', 'src/Opening.test.tsx', '--apply', 'mock-it');

    expect(json.applied).toEqual(['Mocked loadHours.']);
    expect(status).toBe(0);
  });
});

describe.runIf(everyFeature)('React 18', () => {
  it.runIf(wholeMatrix)('runs under Jest, with requests, timers and the navigation of Next.js', async () => {
    const project = await reactProject('react-app', { tools: 'react-18', files: JEST, without: /vitest|happy-dom/ });

    const opening = await generated(project, 'src/Opening.tsx');
    const toast = await generated(project, 'src/Toast.tsx');
    const signOut = await generated(project, 'src/SignOut.tsx');

    expect([opening, toast, signOut].map(({ branchShare }) => branchShare)).toEqual([1, 1, 1]);
    expect(signOut.code).toContain("push).toHaveBeenCalledWith('/login')");
    expect(Object.values(await plainJest(project))).toEqual(['passed', 'passed', 'passed']);
  });

  it.runIf(wholeMatrix)('runs in happy-dom', async () => {
    const files = { 'vitest.config.ts': "export default { test: { environment: 'happy-dom' } };" };
    const project = await reactProject(LIBRARY, { tools: 'react-18', files, without: /^jest|swc|types\/jest/ });

    const { code, branchShare } = await generated(project, 'src/LoanForm.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain('expect(onBorrow).toHaveBeenCalledExactlyOnceWith({cardNumber:');
  });
});
