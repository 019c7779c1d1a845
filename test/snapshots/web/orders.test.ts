import { BadRequestException, ValidationPipe, type INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import { StaffGuard } from '../auth/staff.guard';
import type { Order } from './order';
import { OrdersController } from './orders.controller';
import { OrdersService } from './orders.service';

describe('OrdersController', () => {
  const order: Order = { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' };

  let orders: jest.Mocked<Pick<OrdersService, 'cancel' | 'find' | 'list' | 'place'>>;
  let guard: { canActivate: jest.Mock };
  let app: INestApplication;

  beforeEach(async () => {
    orders = { cancel: jest.fn(), find: jest.fn(), list: jest.fn(), place: jest.fn() };
    guard = { canActivate: jest.fn().mockReturnValue(true) };
    const moduleRef = await Test.createTestingModule({
      controllers: [OrdersController],
      providers: [{ provide: OrdersService, useValue: orders }],
    })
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
    const answer: Order[] = [
      { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
      { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
    ];

    beforeEach(() => {
      orders.list.mockResolvedValue(answer);
    });

    it('responds 200', async () => {
      const response = await request(app.getHttpServer()).get('/orders').query({ status: 'open' });

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
        { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
      ]);
      expect(orders.list).toHaveBeenCalled();
    });

    it("leaves body empty when status differs from the first order's status", async () => {
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([]);
      expect(orders.list).toHaveBeenCalled();
    });

    it('responds 200 when status is not given', async () => {
      const response = await request(app.getHttpServer()).get('/orders');

      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 42, email: 'ada@example.com', quantity: 2, status: 'open' },
        { id: 17, email: 'grace@example.com', quantity: 3, status: 'open' },
      ]);
      expect(orders.list).toHaveBeenCalled();
    });

    it('responds 500 when orders.list fails', async () => {
      orders.list.mockRejectedValue(new Error('something went wrong'));

      const response = await request(app.getHttpServer()).get('/orders').query({ status: 'open' });

      expect(response.status).toBe(500);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual({ statusCode: 500, message: 'Internal server error' });
      expect(orders.list).toHaveBeenCalled();
    });
  });

  describe('GET /orders/:id{/details}', () => {
    beforeEach(() => {
      orders.find.mockResolvedValue(order);
    });

    it('responds 200 to /orders/:id', async () => {
      const response = await request(app.getHttpServer()).get('/orders/42');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 42,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(orders.find).toHaveBeenCalledWith(42);
    });

    it('responds 404 to /orders/:id when the order is not found', async () => {
      orders.find.mockResolvedValue(undefined);

      const response = await request(app.getHttpServer()).get('/orders/42');

      expect(response.status).toBe(404);
      expect(response.body).toEqual({
        message: 'There is no order 42',
        error: 'Not Found',
        statusCode: 404,
      });
      expect(orders.find).toHaveBeenCalledWith(42);
    });

    it('responds 200 to /orders/:id/details', async () => {
      const response = await request(app.getHttpServer()).get('/orders/42/details');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 42,
        email: 'ada@example.com',
        quantity: 2,
        status: 'open',
      });
      expect(orders.find).toHaveBeenCalledWith(42);
    });

    it('responds 400 to /orders/:id when id is invalid', async () => {
      const response = await request(app.getHttpServer()).get('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(orders.find).not.toHaveBeenCalled();
    });
  });

  describe('POST /orders', () => {
    it('responds 201', async () => {
      orders.place.mockResolvedValue({ ...order, email: 'grace@example.com', quantity: 3 });

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 42,
        email: 'grace@example.com',
        quantity: 3,
        status: 'open',
      });
      expect(orders.place).toHaveBeenCalledTimes(1);
      expect(orders.place).toHaveBeenCalledWith({ email: 'ada@example.com', quantity: 2 });
    });

    it('responds 400 when orders.place fails', async () => {
      orders.place.mockRejectedValue(new BadRequestException());

      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ message: 'Bad Request', statusCode: 400 });
      expect(orders.place).toHaveBeenCalledTimes(1);
      expect(orders.place).toHaveBeenCalledWith({ email: 'ada@example.com', quantity: 2 });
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
      expect(orders.place).not.toHaveBeenCalled();
    });
  });

  describe('DELETE /orders/:id', () => {
    it('responds 204', async () => {
      orders.find.mockResolvedValue(order);

      const response = await request(app.getHttpServer()).delete('/orders/42');

      expect(response.status).toBe(204);
      expect(orders.find).toHaveBeenCalledWith(42);
      expect(orders.cancel).toHaveBeenCalledTimes(1);
      expect(orders.cancel).toHaveBeenCalledWith(42);
    });

    it('responds 409 when the order\'s status is "shipped"', async () => {
      orders.find.mockResolvedValue({ ...order, status: 'shipped' });

      const response = await request(app.getHttpServer()).delete('/orders/42');

      expect(response.status).toBe(409);
      expect(response.body).toEqual({
        message: 'The order has been shipped',
        error: 'Conflict',
        statusCode: 409,
      });
      expect(orders.cancel).not.toHaveBeenCalled();
      expect(orders.find).toHaveBeenCalledWith(42);
    });

    it('responds 204 when the order is not found', async () => {
      orders.find.mockResolvedValue(undefined);

      const response = await request(app.getHttpServer()).delete('/orders/42');

      expect(response.status).toBe(204);
      expect(orders.find).toHaveBeenCalledWith(42);
      expect(orders.cancel).toHaveBeenCalledTimes(1);
      expect(orders.cancel).toHaveBeenCalledWith(42);
    });

    it('responds 400 when id is invalid', async () => {
      const response = await request(app.getHttpServer()).delete('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(orders.find).not.toHaveBeenCalled();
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
      expect(orders.find).not.toHaveBeenCalled();
    });
  });
});
