import type { Command } from "./command";

/** Every command, in the order of the help. A command's file is loaded only when it is needed. */
export const COMMANDS: Record<string, () => Command> = {
  init: () => require("./init").init,
  lab: () => require("./lab").lab,
  "install-kernel": () => require("./install-kernel").installKernel,
  list: () => require("./list").list,
  reproduce: () => require("./reproduce").reproduce,
  run: () => require("./run").run,
  sweep: () => require("./sweep").sweep,
  sync: () => require("./sync").sync,
  solve: () => require("./solve").solve,
  recover: () => require("./recover").recover,
  info: () => require("./info").info,
  course: () => require("./course").course,
  doctor: () => require("./doctor").doctor,
};
