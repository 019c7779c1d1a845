<script setup lang="ts">
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { useBasketStore } from './basket';

const basket = useBasketStore();
const router = useRouter();
const email = ref('');
const hasFailed = ref(false);

async function order() {
  try {
    await router.push(`/orders/${await basket.order(email.value)}`);
  } catch {
    hasFailed.value = true;
  }
}
</script>

<template>
  <p v-if="basket.lines.length === 0">Your basket is empty</p>
  <form v-else @submit.prevent="order">
    <ul>
      <li v-for="line in basket.lines" :key="line.product">
        <span>{{ line.quantity }} × {{ line.product }}</span>
        <button type="button" :aria-label="`Remove ${line.product}`" @click="basket.remove(line.product)">✕</button>
      </li>
    </ul>
    <p>Total: {{ basket.total }}</p>
    <label>Email <input v-model="email" type="email" required /></label>
    <p v-if="hasFailed" role="alert">We could not place your order</p>
    <button :disabled="basket.isOrdering">Order</button>
  </form>
</template>
