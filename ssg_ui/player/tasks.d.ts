// The types of tasks.js, which is not checked itself.

import type { Player } from "./player.js";

export const TASKS: Record<string, [string, new (player: Player) => Task]>;
