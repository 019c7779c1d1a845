import { computed, onUnmounted, ref, watch, type Ref } from 'vue';

export function useOvenTimer(minutes: Ref<number>) {
  const minutesLeft = ref(minutes.value);
  const isDone = computed(() => minutesLeft.value === 0);
  let timer: ReturnType<typeof setInterval> | undefined;

  function start() {
    timer ??= setInterval(() => {
      if (minutesLeft.value > 0) minutesLeft.value--;
    }, 60_000);
  }

  watch(minutes, (next) => (minutesLeft.value = next));
  onUnmounted(() => clearInterval(timer));

  return { minutesLeft, isDone, start };
}
