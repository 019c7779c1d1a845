import { defineStore } from 'pinia';
import { placeOrder, type Line } from './orders';

export const useBasketStore = defineStore('basket', {
  state: () => ({ lines: [] as Line[], isOrdering: false }),
  getters: {
    total: (state) => state.lines.reduce((sum, line) => sum + line.price * line.quantity, 0),
  },
  actions: {
    remove(product: string) {
      this.lines = this.lines.filter((line) => line.product !== product);
    },
    async order(email: string) {
      if (this.lines.length === 0) throw new Error('The basket is empty.');
      this.isOrdering = true;
      try {
        const { id } = await placeOrder(email, this.lines);
        this.lines = [];
        return id;
      } finally {
        this.isOrdering = false;
      }
    },
  },
});
