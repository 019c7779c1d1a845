import { ValidationPipe, type INestApplication } from '@nestjs/common';
import request from 'supertest';
import { StaffGuard } from './auth/staff.guard';
import type { Order } from './orders/order';
import { OrderStore } from './orders/order.store';
import { createTestingOrdersModule } from './orders/orders.module.fixture';
import { UNIT_PRICE } from './orders/orders.service';
import { PaymentGateway } from './payments/payment.gateway';

function buildOrder(overrides: Partial<Order> = {}): Order {
  return { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped', ...overrides };
}

describe('OrdersController', () => {
  let store: jest.Mocked<Pick<OrderStore, 'load' | 'save'>>;
  let payments: jest.Mocked<Pick<PaymentGateway, 'charge'>>;
  let guard: { canActivate: jest.Mock };
  let app: INestApplication;

  beforeEach(async () => {
    store = { load: jest.fn(), save: jest.fn() };
    payments = { charge: jest.fn() };
    guard = { canActivate: jest.fn().mockReturnValue(true) };
    const moduleRef = await createTestingOrdersModule()
      .overrideProvider(OrderStore)
      .useValue(store)
      .overrideProvider(PaymentGateway)
      .useValue(payments)
      .overrideProvider(UNIT_PRICE)
      .useValue(100)
      .overrideGuard(StaffGuard)
      .useValue(guard)
      .compile();
    app = moduleRef.createNestApplication({ logger: false });
    app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
    await app.init();
  });

  afterEach(async () => {
    await app.close();
  });

  describe('GET /orders', () => {
    it('responds 200 when order.status equals status', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped' },
      ]);
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 200 when status is missing', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).get('/orders');

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped' },
      ]);
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 200 when order.status differs from status', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).get('/orders').query({ status: 'open' });

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([]);
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 500 when store.load fails', async () => {
      // Given
      store.load.mockRejectedValue(new Error('something went wrong'));

      // When
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      // Then
      expect(response.status).toBe(500);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual({ statusCode: 500, message: 'Internal server error' });
      expect(store.load).toHaveBeenCalledTimes(1);
    });
  });

  describe('GET /orders/:id{/details}', () => {
    it('responds 404 to /orders/:id when no order is found', async () => {
      // Given
      store.load.mockResolvedValue([]);

      // When
      const response = await request(app.getHttpServer()).get('/orders/1');

      // Then
      expect(response.status).toBe(404);
      expect(response.body).toEqual({
        message: 'There is no order 1',
        error: 'Not Found',
        statusCode: 404,
      });
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 200 to /orders/:id when the order is found', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).get('/orders/1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'shipped',
      });
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 200 to /orders/:id/details', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).get('/orders/1/details');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'shipped',
      });
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 400 to /orders/:id when id is invalid', async () => {
      const response = await request(app.getHttpServer()).get('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(store.load).not.toHaveBeenCalled();
    });
  });

  describe('POST /orders', () => {
    it('responds 400', async () => {
      // Given
      payments.charge.mockResolvedValue(false);

      // When
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      // Then
      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'The payment was declined',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 200);
    });

    it('responds 201', async () => {
      // Given
      store.load.mockResolvedValue([]);
      store.save.mockResolvedValue(undefined);
      payments.charge.mockResolvedValue(true);

      // When
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      // Then
      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 200);
      expect(store.load).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        { id: 1, email: 'ada@example.com', quantity: 2, status: 'open' },
      ]);
    });

    it('responds 400 when email is invalid', async () => {
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'invalid', quantity: 2 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: ['email must be an email'],
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(payments.charge).not.toHaveBeenCalled();
    });
  });

  describe('DELETE /orders/:id', () => {
    it('responds 409 when order.status is "shipped"', async () => {
      // Given
      store.load.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(409);
      expect(response.body).toEqual({
        message: 'The order has been shipped',
        error: 'Conflict',
        statusCode: 409,
      });
      expect(store.load).toHaveBeenCalledTimes(1);
    });

    it('responds 204 when the order is missing', async () => {
      // Given
      store.load.mockResolvedValue([]);
      store.save.mockResolvedValue(undefined);

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(204);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([]);
      expect(store.load).toHaveBeenCalledTimes(2);
    });

    it('responds 400 when id is invalid', async () => {
      const response = await request(app.getHttpServer()).delete('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(store.load).not.toHaveBeenCalled();
    });

    it('responds 403 when a guard denies access', async () => {
      // Given
      guard.canActivate.mockReturnValue(false);

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(403);
      expect(response.body).toEqual({
        message: 'Forbidden resource',
        error: 'Forbidden',
        statusCode: 403,
      });
      expect(store.load).not.toHaveBeenCalled();
    });
  });
});
