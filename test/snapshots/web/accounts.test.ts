import type { INestApplication } from '@nestjs/common';
import { getModelToken } from '@nestjs/mongoose';
import { Test, type TestingModule } from '@nestjs/testing';
import { getRepositoryToken } from '@nestjs/typeorm';
import request from 'supertest';
import { Account, AccountsController, AccountsService, type Finder } from './accounts';
import { Audit, CURRENCY, Ledger } from './repositories';

describe('AccountsService', () => {
  let ledger: jest.Mocked<Pick<Ledger, 'balanceOf' | 'close' | 'open'>>;
  let accounts: jest.Mocked<Pick<Finder, 'findOne'>>;
  let archive: jest.Mocked<Pick<Finder, 'findOne'>>;
  let audit: jest.Mocked<Pick<Audit, 'note'>>;
  let moduleRef: TestingModule;
  let service: AccountsService;

  // The tests are compiled without emitDecoratorMetadata, which NestJS needs for injection.
  Reflect.defineMetadata('design:paramtypes', [Ledger, Object, Object, Object], AccountsService);

  async function start(): Promise<void> {
    moduleRef = await Test.createTestingModule({
      providers: [
        AccountsService,
        { provide: Ledger, useValue: ledger },
        { provide: CURRENCY, useValue: 'EUR' },
        { provide: getRepositoryToken(Account), useValue: accounts },
        { provide: getModelToken(Account.name), useValue: archive },
        { provide: Audit, useValue: audit },
      ],
    }).compile();
    service = moduleRef.get(AccountsService);
  }

  beforeEach(() => {
    ledger = { balanceOf: jest.fn(), close: jest.fn(), open: jest.fn() };
    accounts = { findOne: jest.fn() };
    archive = { findOne: jest.fn() };
    audit = { note: jest.fn() };
  });

  afterEach(async () => {
    await moduleRef.close();
  });

  describe('onModuleInit', () => {
    it('opens the ledger', async () => {
      await start();

      service.onModuleInit();

      expect(ledger.open).toHaveBeenCalledTimes(1);
    });
  });

  describe('onModuleDestroy', () => {
    it('closes the ledger', async () => {
      await start();
      await moduleRef.init();

      service.onModuleDestroy();

      expect(ledger.close).toHaveBeenCalledTimes(1);
    });
  });

  describe('statement', () => {
    beforeEach(() => {
      ledger.balanceOf.mockReturnValue(1000);
      accounts.findOne.mockResolvedValue(null);
    });

    it('returns the statement', async () => {
      await start();
      await moduleRef.init();
      accounts.findOne.mockResolvedValue({});

      const result = await service.statement('id-1');

      expect(result).toBe('1000 EUR');
      expect(accounts.findOne).toHaveBeenCalledWith('id-1');
      expect(audit.note).toHaveBeenCalledTimes(1);
      expect(audit.note).toHaveBeenCalledWith('id-1');
      expect(ledger.balanceOf).toHaveBeenCalledWith('id-1');
    });

    it('calls archive.findOne when the account is not found', async () => {
      await start();
      await moduleRef.init();
      archive.findOne.mockResolvedValue({});

      await service.statement('id-1');

      expect(archive.findOne).toHaveBeenCalledWith('id-1');
      expect(accounts.findOne).toHaveBeenCalledWith('id-1');
      expect(audit.note).toHaveBeenCalledTimes(1);
      expect(audit.note).toHaveBeenCalledWith('id-1');
      expect(ledger.balanceOf).toHaveBeenCalledTimes(1);
      expect(ledger.balanceOf).toHaveBeenCalledWith('id-1');
    });

    it('returns "unknown" when the account is not found', async () => {
      await start();
      await moduleRef.init();
      archive.findOne.mockResolvedValue(null);

      const result = await service.statement('id-1');

      expect(result).toBe('unknown');
      expect(audit.note).not.toHaveBeenCalled();
      expect(accounts.findOne).toHaveBeenCalledWith('id-1');
      expect(archive.findOne).toHaveBeenCalledWith('id-1');
    });
  });
});

describe('AccountsController', () => {
  let service: jest.Mocked<Pick<AccountsService, 'statement'>>;
  let attached: object;
  let app: INestApplication;

  // The tests are compiled without emitDecoratorMetadata, which NestJS needs for injection.
  Reflect.defineMetadata('design:paramtypes', [AccountsService], AccountsController);

  beforeEach(async () => {
    service = { statement: jest.fn() };
    attached = {};
    const moduleRef = await Test.createTestingModule({
      controllers: [AccountsController],
      providers: [{ provide: AccountsService, useValue: service }],
    }).compile();
    app = moduleRef.createNestApplication({ logger: false });
    app.use((req: object, _res: unknown, next: () => void) => {
      Object.assign(req, attached);
      next();
    });
    await app.init();
  });

  afterEach(async () => {
    await app.close();
  });

  describe('GET /accounts/mine, /konten/mine', () => {
    beforeEach(() => {
      service.statement.mockResolvedValue('statement-result-1');
    });

    it('responds 200 to /accounts/mine', async () => {
      attached = { user: { id: 'user-1' } };

      const response = await request(app.getHttpServer())
        .get('/accounts/mine')
        .set('x-format', 'x-format-1');

      expect(response.status).toBe(200);
      expect(response.text).toBe('statement-result-1');
      expect(service.statement).toHaveBeenCalledWith('user-1');
    });

    it('responds 200 to /accounts/mine with body when x-format is "short"', async () => {
      attached = { user: { id: 'user-1' } };

      const response = await request(app.getHttpServer())
        .get('/accounts/mine')
        .set('x-format', 'short');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ id: 'user-1' });
    });

    it('responds 200 to /konten/mine', async () => {
      attached = { user: { id: 'user-1' } };

      const response = await request(app.getHttpServer())
        .get('/konten/mine')
        .set('x-format', 'x-format-1');

      expect(response.status).toBe(200);
      expect(response.text).toBe('statement-result-1');
      expect(service.statement).toHaveBeenCalledTimes(1);
      expect(service.statement).toHaveBeenCalledWith('user-1');
    });

    it('responds 500 to /accounts/mine when service.statement fails', async () => {
      service.statement.mockRejectedValue(new Error('something went wrong'));
      attached = { user: { id: 'user-1' } };

      const response = await request(app.getHttpServer())
        .get('/accounts/mine')
        .set('x-format', 'x-format-1');

      expect(response.status).toBe(500);
      expect(response.body).toEqual({ statusCode: 500, message: 'Internal server error' });
      expect(service.statement).toHaveBeenCalledTimes(1);
      expect(service.statement).toHaveBeenCalledWith('user-1');
    });
  });

  describe('GET /accounts/plan, /konten/plan', () => {
    it('responds 200 to /accounts/plan', async () => {
      attached = { auth: { tenant: { seats: 12 } } };

      const response = await request(app.getHttpServer()).get('/accounts/plan');

      expect(response.status).toBe(200);
      expect(response.text).toBe('team');
    });

    it('responds 200 to /accounts/plan with text "solo" when the tenant\'s seats is exactly 10', async () => {
      attached = { auth: { tenant: { seats: 10 } } };

      const response = await request(app.getHttpServer()).get('/accounts/plan');

      expect(response.status).toBe(200);
      expect(response.text).toBe('solo');
    });

    it("responds 200 to /accounts/plan when the tenant's seats is just above 10", async () => {
      attached = { auth: { tenant: { seats: 11 } } };

      const response = await request(app.getHttpServer()).get('/accounts/plan');

      expect(response.status).toBe(200);
      expect(response.text).toBe('team');
    });

    it('responds 200 to /konten/plan', async () => {
      attached = { auth: { tenant: { seats: 12 } } };

      const response = await request(app.getHttpServer()).get('/konten/plan');

      expect(response.status).toBe(200);
      expect(response.text).toBe('team');
    });
  });

  describe('GET /accounts/old/*rest, /konten/old/*rest', () => {
    it('responds 301 to /accounts/old/*rest', async () => {
      const response = await request(app.getHttpServer()).get('/accounts/old/rest-1');

      expect(response.status).toBe(301);
      expect(response.headers.location).toBe('/archive/rest-1');
    });

    it('responds 301 to /konten/old/*rest', async () => {
      const response = await request(app.getHttpServer()).get('/konten/old/rest-1');

      expect(response.status).toBe(301);
      expect(response.headers.location).toBe('/archive/rest-1');
    });
  });

  describe('GET /accounts/initial, /konten/initial', () => {
    it('responds 200 to /accounts/initial', async () => {
      const response = await request(app.getHttpServer())
        .get('/accounts/initial')
        .set('x-name', 'x-1 x-2');

      expect(response.status).toBe(200);
      expect(response.text).toBe('x');
    });

    it('responds 200 to /konten/initial', async () => {
      const response = await request(app.getHttpServer())
        .get('/konten/initial')
        .set('x-name', 'x-1 x-2');

      expect(response.status).toBe(200);
      expect(response.text).toBe('x');
    });
  });
});
