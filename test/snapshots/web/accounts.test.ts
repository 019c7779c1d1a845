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
    it('calls ledger.open', async () => {
      // Given
      await start();

      // When
      service.onModuleInit();

      // Then
      expect(ledger.open).toHaveBeenCalledTimes(1);
    });
  });

  describe('onModuleDestroy', () => {
    it('calls ledger.close', async () => {
      // Given
      await start();
      await moduleRef.init();

      // When
      service.onModuleDestroy();

      // Then
      expect(ledger.close).toHaveBeenCalledTimes(1);
    });
  });

  describe('statement', () => {
    it('returns "100 EUR" when the account is set', async () => {
      // Given
      await start();
      await moduleRef.init();
      ledger.balanceOf.mockReturnValue(100);
      accounts.findOne.mockResolvedValue(new Account());

      // When
      const result = await service.statement('id-1');

      // Then
      expect(result).toBe('100 EUR');
      expect(ledger.balanceOf).toHaveBeenCalledTimes(1);
      expect(ledger.balanceOf).toHaveBeenCalledWith('id-1');
      expect(accounts.findOne).toHaveBeenCalledWith('id-1');
      expect(audit.note).toHaveBeenCalledTimes(1);
      expect(audit.note).toHaveBeenCalledWith('id-1');
    });

    it('returns "unknown" when accounts.findOne is missing', async () => {
      // Given
      await start();
      await moduleRef.init();
      accounts.findOne.mockResolvedValue(null);
      archive.findOne.mockResolvedValue(null);

      // When
      const result = await service.statement('id-1');

      // Then
      expect(result).toBe('unknown');
      expect(archive.findOne).toHaveBeenCalledWith('id-1');
      expect(accounts.findOne).toHaveBeenCalledTimes(1);
      expect(accounts.findOne).toHaveBeenCalledWith('id-1');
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
    it('responds 200 to /accounts/mine when format is "short"', async () => {
      // Given
      attached = { user: { id: 'id-1' } };

      // When
      const response = await request(app.getHttpServer())
        .get('/accounts/mine')
        .set('x-format', 'short');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ id: 'id-1' });
    });

    it('responds 200 to /konten/mine when format is not "short"', async () => {
      // Given
      service.statement.mockResolvedValue('statement-result');
      attached = { user: { id: 'id-1' } };

      // When
      const response = await request(app.getHttpServer()).get('/konten/mine');

      // Then
      expect(response.status).toBe(200);
      expect(response.text).toBe('statement-result');
      expect(service.statement).toHaveBeenCalledTimes(1);
      expect(service.statement).toHaveBeenCalledWith('id-1');
    });
  });

  describe('GET /accounts/plan, /konten/plan', () => {
    it('responds 200 to /accounts/plan when tenant.seats exceeds 10', async () => {
      // Given
      attached = { auth: { tenant: { seats: 30 } } };

      // When
      const response = await request(app.getHttpServer()).get('/accounts/plan');

      // Then
      expect(response.status).toBe(200);
      expect(response.text).toBe('team');
    });

    it('responds 200 to /accounts/plan when tenant.seats is exactly 10', async () => {
      // Given
      attached = { auth: { tenant: { seats: 10 } } };

      // When
      const response = await request(app.getHttpServer()).get('/accounts/plan');

      // Then
      expect(response.status).toBe(200);
      expect(response.text).toBe('solo');
    });

    it('responds 200 to /konten/plan', async () => {
      // Given
      attached = { auth: { tenant: { seats: 30 } } };

      // When
      const response = await request(app.getHttpServer()).get('/konten/plan');

      // Then
      expect(response.status).toBe(200);
      expect(response.text).toBe('team');
    });
  });

  describe('GET /accounts/old/*rest, /konten/old/*rest', () => {
    it('responds 301 to /accounts/old/*rest', async () => {
      const response = await request(app.getHttpServer()).get('/accounts/old/rest');

      expect(response.status).toBe(301);
      expect(response.headers.location).toBe('/archive/rest');
    });

    it('responds 301 to /konten/old/*rest', async () => {
      const response = await request(app.getHttpServer()).get('/konten/old/rest');

      expect(response.status).toBe(301);
      expect(response.headers.location).toBe('/archive/rest');
    });
  });

  describe('GET /accounts/initial, /konten/initial', () => {
    it('responds 200 to /accounts/initial', async () => {
      const response = await request(app.getHttpServer())
        .get('/accounts/initial')
        .set('x-name', 'a a1');

      expect(response.status).toBe(200);
      expect(response.text).toBe('a');
    });

    it('responds 200 to /konten/initial', async () => {
      const response = await request(app.getHttpServer())
        .get('/konten/initial')
        .set('x-name', 'a a1');

      expect(response.status).toBe(200);
      expect(response.text).toBe('a');
    });
  });
});
