import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import type { FunctionLike } from 'jest-mock';

function queryOf(result?: unknown) {
        return Object.assign(Promise.resolve(result), {
                limit: jest.fn<FunctionLike>().mockReturnThis(),
        });
}

delete process.env.FEE_MODE;

const db = { table: jest.fn<FunctionLike>() };
jest.unstable_mockModule('./infra/db', () => ({ db }));

const archive = { table: jest.fn<FunctionLike>() };
jest.unstable_mockModule('rowstore', () => ({
        Store: function () {
                return archive;
        },
}));

const { count } = await import('./all');

describe('count', () => {
        beforeEach(() => {
                jest.resetAllMocks();
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: undefined });
        });

        afterEach(() => {
                jest.restoreAllMocks();
        });

        it('counts', async () => {
                const query = queryOf([{ id: 42 }, { id: 17 }]);
                db.table.mockReturnValue(query);
                archive.table.mockResolvedValue([{ id: 63 }, { id: 28 }]);

                const result = await count();

                expect(result).toBe(2);
                expect(query.limit).toHaveBeenCalledWith(5);
                expect(db.table).toHaveBeenCalledWith('books');
                expect(archive.table).toHaveBeenCalledWith('old');
        });

        it('still returns 2 when FEE_MODE is "strict"', async () => {
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: 'strict' });
                jest.resetModules();
                const { count } = await import('./all');
                db.table.mockReturnValue(queryOf([{ id: 42 }, { id: 17 }]));

                expect(await count()).toBe(2);
        });

        it('returns 0 when FEE_MODE is "strict" and db.table returns an empty list', async () => {
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: 'strict' });
                jest.resetModules();
                const { count } = await import('./all');
                db.table.mockReturnValue(queryOf([]));

                expect(await count()).toBe(0);
        });
});
