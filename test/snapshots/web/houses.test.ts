import express from 'express';
import type { Application } from 'express';
import request from 'supertest';
import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import type { House, HouseService } from './house.service';
import { housesRouter } from './houses.router';

describe('housesRouter', () => {
  const house: House = { id: 'house-1', city: 'London', price: 100 };

  let houses: Mocked<Pick<HouseService, 'add' | 'find' | 'remove' | 'search'>>;
  let app: Application;

  beforeEach(() => {
    houses = { add: vi.fn(), find: vi.fn(), remove: vi.fn(), search: vi.fn() };
    app = express().use(express.json()).use(housesRouter(houses));
  });

  describe('GET /houses', () => {
    const answer: House[] = [
      { id: 'house-1', city: 'Paris', price: 100 },
      { id: 'house-2', city: 'Berlin', price: 25 },
    ];

    beforeEach(() => {
      houses.search.mockResolvedValue(answer);
    });

    it('responds 200', async () => {
      const response = await request(app).get('/houses').query({ limit: 3, city: 'London' });

      expect(response.status).toBe(200);
      expect(response.body).toEqual([
        { id: 'house-1', city: 'Paris', price: 100 },
        { id: 'house-2', city: 'Berlin', price: 25 },
      ]);
      expect(houses.search).toHaveBeenCalledWith('London', 3);
    });

    it('searches the houses with 1 when limit is exactly 1', async () => {
      const response = await request(app).get('/houses').query({ limit: 1, city: 'London' });

      expect(response.status).toBe(200);
      expect(response.body).toEqual([
        { id: 'house-1', city: 'Paris', price: 100 },
        { id: 'house-2', city: 'Berlin', price: 25 },
      ]);
      expect(houses.search).toHaveBeenCalledWith('London', 1);
    });

    it('responds 400 when limit is just below 1', async () => {
      const response = await request(app).get('/houses').query({ limit: 0, city: 'London' });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ error: 'limit must be at least 1' });
    });

    it('searches the houses with 20 when limit is not given', async () => {
      const response = await request(app).get('/houses').query({ city: 'London' });

      expect(response.status).toBe(200);
      expect(response.body).toEqual([
        { id: 'house-1', city: 'Paris', price: 100 },
        { id: 'house-2', city: 'Berlin', price: 25 },
      ]);
      expect(houses.search).toHaveBeenCalledWith('London', 20);
    });

    it('responds 500 when houses.search fails', async () => {
      houses.search.mockRejectedValue(new Error('something went wrong'));

      const response = await request(app).get('/houses').query({ limit: 3, city: 'London' });

      expect(response.status).toBe(500);
      expect(houses.search).toHaveBeenCalledWith('London', 3);
    });
  });

  describe('GET /houses/[preview/][small/]{id}', () => {
    beforeEach(() => {
      houses.find.mockResolvedValue(house);
    });

    it('responds 200 to /houses/:id', async () => {
      const response = await request(app).get('/houses/house-1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 'house-1',
        city: 'London',
        price: 100,
        photo: '/photos/house-1.jpg',
      });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });

    it('responds 200 to /houses/preview/:id', async () => {
      const response = await request(app).get('/houses/preview/house-1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ city: 'London', photo: '/photos/house-1.jpg' });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });

    it('responds 200 to /houses/small/:id', async () => {
      const response = await request(app).get('/houses/small/house-1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 'house-1',
        city: 'London',
        price: 100,
        photo: '/photos/house-1-small.jpg',
      });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });

    it('responds 200 to /houses/preview/small/:id', async () => {
      const response = await request(app).get('/houses/preview/small/house-1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ city: 'London', photo: '/photos/house-1-small.jpg' });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });

    it('responds 404 to /houses/:id when the house is not found', async () => {
      houses.find.mockResolvedValue(undefined);

      const response = await request(app).get('/houses/house-1');

      expect(response.status).toBe(404);
      expect(response.body).toEqual({ error: 'no such house' });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });
  });

  describe('POST /houses', () => {
    it('responds 201', async () => {
      houses.add.mockResolvedValue(house);

      const response = await request(app).post('/houses').send({ city: 'London', price: 100 });

      expect(response.status).toBe(201);
      expect(response.headers.location).toBe('/houses/house-1');
      expect(response.body).toEqual({ id: 'house-1', city: 'London', price: 100 });
      expect(houses.add).toHaveBeenCalledExactlyOnceWith('London', 100);
    });

    it('responds 400 when city is empty', async () => {
      const response = await request(app).post('/houses').send({ city: '', price: 100 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ error: 'city and price are required' });
      expect(houses.add).not.toHaveBeenCalled();
    });

    it('responds 400 when price is "3"', async () => {
      const response = await request(app).post('/houses').send({ city: 'London', price: '3' });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ error: 'city and price are required' });
      expect(houses.add).not.toHaveBeenCalled();
    });
  });

  describe('DELETE /houses/:id', () => {
    it('responds 403', async () => {
      const response = await request(app).delete('/houses/house-1').set('x-role', 'admin');

      expect(response.status).toBe(403);
      expect(response.text).toBe('Forbidden');
    });

    it('responds 204 when x-role is "agent"', async () => {
      houses.remove.mockResolvedValue(true);

      const response = await request(app).delete('/houses/house-1').set('x-role', 'agent');

      expect(response.status).toBe(204);
      expect(houses.remove).toHaveBeenCalledExactlyOnceWith('house-1');
    });

    it('responds 404 when x-role is "agent" and houses.remove returns false', async () => {
      houses.remove.mockResolvedValue(false);

      const response = await request(app).delete('/houses/house-1').set('x-role', 'agent');

      expect(response.status).toBe(404);
      expect(response.text).toBe('Not Found');
      expect(houses.remove).toHaveBeenCalledExactlyOnceWith('house-1');
    });
  });
});
