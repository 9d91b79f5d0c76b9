/** The module "glowbus/window" in mcsim. It is not named after its folder, so it imports by module name. */
import { WindowPresenter } from "glowbus/views/mcsim/presenter";

/** Gives the function that answers each message from the window. hosts/mcsim/window.d.ts declares it for the host. */
export function createWindow(
  ...values: ConstructorParameters<typeof WindowPresenter>
): (message: string) => string {
  const presenter = new WindowPresenter(...values);
  return (message) => JSON.stringify(presenter.answer(JSON.parse(message)));
}
