/** The module "glowbus/window" in mcsim. It is not named after its folder, so it imports by module name. */
import { WindowPresenter } from "glowbus/views/mcsim/presenter";

export const createWindow: typeof import("glowbus/window").createWindow = (runner, board, runLine) => {
  const presenter = new WindowPresenter(runner, board, runLine);
  return (message) => JSON.stringify(presenter.answer(JSON.parse(message)));
};
