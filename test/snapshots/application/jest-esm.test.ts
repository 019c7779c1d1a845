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

        it('calls archive.table when isStrict is false', async () => {
                // Given
                const query = { limit: jest.fn<FunctionLike>().mockResolvedValue([{ id: 1 }]) };
                db.table.mockReturnValue(query);
                archive.table.mockResolvedValue([{ id: 1 }]);

                // When
                const result = await count();

                // Then
                expect(result).toBe(1);
                expect(db.table).toHaveBeenCalledTimes(1);
                expect(db.table).toHaveBeenCalledWith('books');
                expect(query.limit).toHaveBeenCalledTimes(1);
                expect(query.limit).toHaveBeenCalledWith(5);
                expect(archive.table).toHaveBeenCalledTimes(1);
                expect(archive.table).toHaveBeenCalledWith('old');
        });

        it('returns 1 when FEE_MODE is "strict"', async () => {
                // Given
                jest.replaceProperty(process, 'env', { ...process.env, FEE_MODE: 'strict' });
                jest.resetModules();
                const { count } = await import('./all');
                const query = { limit: jest.fn<FunctionLike>().mockResolvedValue([{ id: 1 }]) };
                db.table.mockReturnValue(query);

                // When
                const result = await count();

                // Then
                expect(result).toBe(1);
                expect(archive.table).not.toHaveBeenCalled();
        });
});
