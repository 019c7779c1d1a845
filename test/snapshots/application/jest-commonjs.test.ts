import { count } from './all';

function queryOf(result?: unknown) {
        return Object.assign(Promise.resolve(result), { limit: jest.fn().mockReturnThis() });
}

jest.mock('./infra/db', () => ({ db: { table: jest.fn() } }));
const { db } = jest.requireMock<{ db: { table: jest.Mock } }>('./infra/db');

jest.mock('rowstore', () => {
        const archive = { table: jest.fn() };
        return {
                Store: function () {
                        return archive;
                },
        };
});
const archive = jest.requireMock<{ Store: { (): { table: jest.Mock } } }>('rowstore').Store();

describe('count', () => {
        beforeEach(() => {
                jest.resetAllMocks();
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
});
