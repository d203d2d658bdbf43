// Hooks for what takes time: reading from the service, and acting on it.

import { useEffect, useState } from "./view.js";

const SECONDS_BEFORE_RETRY = 3;

/**
 * Calls `load` whenever `inputs` change. The last data stay in view until new ones come.
 * `again(data)` gives the seconds after which to load once more, or nothing to stop.
 */
export function useLoad(load, inputs, again) {
  const [state, setState] = useState({});
  const [round, setRound] = useState(0);
  const reload = () => setRound((count) => count + 1);

  useEffect(() => {
    let [wanted, timer] = [true, null];
    const settle = (next, seconds) => {
      if (!wanted) return;
      setState(next);
      if (seconds) timer = setTimeout(reload, 1000 * seconds);
    };
    load().then(
      (data) => settle({ data }, again?.(data)),
      (error) => {
        const keepTrying = again && error.isPassing;
        settle(
          { error, data: keepTrying ? state.data : undefined },
          keepTrying && SECONDS_BEFORE_RETRY,
        );
      },
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [...inputs, round]);

  return { ...state, reload };
}

/** `run(work)` does one thing at a time, and keeps its error for showing. */
export function useAction() {
  const [state, setState] = useState({ busy: false });
  async function run(work) {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error });
    }
  }
  return { ...state, run };
}
