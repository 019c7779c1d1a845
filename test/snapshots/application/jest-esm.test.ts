import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import type { FunctionLike } from 'jest-mock';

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

        it('counts the count', async () => {
                const query = {
                        limit: jest.fn<FunctionLike>().mockResolvedValue([{ id: 42 }, { id: 17 }]),
                };
                db.table.mockReturnValue(query);
                archive.table.mockResolvedValue([{ id: 63 }, { id: 28 }]);

                const result = await count();

                expect(result).toBe(2);
                expect(query.limit).toHaveBeenCalledWith(5);
                expect(db.table).toHaveBeenCalledWith('books');
                expect(archive.table).toHaveBeenCalledWith('old');
        });

        it('calls limit when FEE_MODE is "strict"', async () => {
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: 'strict' });
                jest.resetModules();
                const { count } = await import('./all');
                const query = {
                        limit: jest.fn<FunctionLike>().mockResolvedValue([{ id: 42 }, { id: 17 }]),
                };
                db.table.mockReturnValue(query);

                await count();

                expect(query.limit).toHaveBeenCalledWith(5);
        });

        it('returns 0 when FEE_MODE is "strict" and db.table returns an empty list', async () => {
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: 'strict' });
                jest.resetModules();
                const { count } = await import('./all');
                db.table.mockReturnValue({ limit: jest.fn<FunctionLike>().mockResolvedValue([]) });

                expect(await count()).toBe(0);
        });
});
