import { ValidationPipe, type INestApplication } from '@nestjs/common';
import request from 'supertest';
import { StaffGuard } from './auth/staff.guard';
import type { Order } from './orders/order';
import { OrderStore } from './orders/order.store';
import { createTestingOrdersModule } from './orders/orders.module.fixture';
import { UNIT_PRICE } from './orders/orders.service';
import { PaymentGateway } from './payments/payment.gateway';

describe('OrdersController', () => {
  const orders: Order[] = [
    { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
    { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
  ];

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
    beforeEach(() => {
      store.load.mockResolvedValue(orders);
    });

    it('responds 200', async () => {
      const response = await request(app.getHttpServer()).get('/orders').query({ status: 'open' });

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
        { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it("leaves body empty when status differs from the first order's status", async () => {
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 200 when status is not given', async () => {
      const response = await request(app.getHttpServer()).get('/orders');

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
        { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 500 when store.load fails', async () => {
      store.load.mockRejectedValue(new Error('something went wrong'));

      const response = await request(app.getHttpServer()).get('/orders').query({ status: 'open' });

      expect(response.status).toBe(500);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual({ statusCode: 500, message: 'Internal server error' });
      expect(store.load).toHaveBeenCalled();
    });
  });

  describe('GET /orders/:id{/details}', () => {
    beforeEach(() => {
      store.load.mockResolvedValue([{ ...orders[0], id: 1 }]);
    });

    it('responds 404 to /orders/:id', async () => {
      store.load.mockResolvedValue([
        { ...orders[0], id: 17 },
        { ...orders[1], id: 63 },
      ]);

      const response = await request(app.getHttpServer()).get('/orders/42');

      expect(response.status).toBe(404);
      expect(response.body).toEqual({
        message: 'There is no order 42',
        error: 'Not Found',
        statusCode: 404,
      });
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 200 to /orders/:id when id is 1 and the result of store.load has only one item', async () => {
      const response = await request(app.getHttpServer()).get('/orders/1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 200 to /orders/:id/details', async () => {
      const response = await request(app.getHttpServer()).get('/orders/1/details');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(store.load).toHaveBeenCalled();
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
    beforeEach(() => {
      payments.charge.mockResolvedValue(true);
    });

    it('responds 201', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 200);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 2, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 201 with quantity 3 when quantity is 3', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 3 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 3,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 300);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 3, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 201 with quantity 1 when quantity is 1', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 1 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 1,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 100);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 1, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 201 with quantity 5 when quantity is 5', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 5 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 5,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 500);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 5, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 201 with quantity 4 when quantity is 4', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 4 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 4,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 400);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 4, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 201 with quantity 99 when quantity is 99', async () => {
      const order: Order = { ...orders[1], id: 42 };
      const otherOrder: Order = { ...orders[1], email: 'alan@example.com', quantity: 5 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 99 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 43,
        email: 'ada@example.com',
        quantity: 99,
        status: 'open',
      });
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 9900);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([
        order,
        otherOrder,
        { id: 43, email: 'ada@example.com', quantity: 99, status: 'open' },
      ]);
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 400 when payments.charge returns false', async () => {
      payments.charge.mockResolvedValue(false);

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'The payment was declined',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(store.save).not.toHaveBeenCalled();
      expect(payments.charge).toHaveBeenCalledTimes(1);
      expect(payments.charge).toHaveBeenCalledWith('ada@example.com', 200);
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
    it('responds 204', async () => {
      const order: Order = { ...orders[0], id: 17 };
      const otherOrder: Order = { ...orders[1], id: 63 };
      store.load.mockResolvedValue([order, otherOrder]);

      const response = await request(app.getHttpServer()).delete('/orders/42');

      expect(response.status).toBe(204);
      expect(store.save).toHaveBeenCalledTimes(1);
      expect(store.save).toHaveBeenCalledWith([order, otherOrder]);
      expect(store.load).toHaveBeenCalled();
      expect(store.load).toHaveBeenCalled();
    });

    it('responds 409 when id is 1 and the result of store.load has only one item', async () => {
      store.load.mockResolvedValue([{ ...orders[0], id: 1, status: 'shipped' }]);

      const response = await request(app.getHttpServer()).delete('/orders/1');

      expect(response.status).toBe(409);
      expect(response.body).toEqual({
        message: 'The order has been shipped',
        error: 'Conflict',
        statusCode: 409,
      });
      expect(store.save).not.toHaveBeenCalled();
      expect(store.load).toHaveBeenCalled();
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
      guard.canActivate.mockReturnValue(false);

      const response = await request(app.getHttpServer()).delete('/orders/42');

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
