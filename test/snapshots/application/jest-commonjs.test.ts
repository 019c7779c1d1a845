import { count } from './all';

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

        it('calls archive.table when isStrict is false', async () => {
                // Given
                const query = { limit: jest.fn().mockResolvedValue([{ id: 1 }]) };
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
});
