<script setup lang="ts">
const { stock } = defineProps<{ stock: number }>();
const quantity = defineModel<number>({ required: true });
const emit = defineEmits<{ remove: [] }>();
</script>

<template>
  <fieldset>
    <legend><slot>Quantity</slot></legend>
    <button v-if="quantity > 1" type="button" @click="quantity--">One less</button>
    <button v-else type="button" @click="emit('remove')">Remove</button>
    <output>{{ quantity }}</output>
    <button type="button" :disabled="quantity >= stock" @click="quantity++">One more</button>
  </fieldset>
</template>
