import { StrictMode, useEffect } from "react";
import { createRoot } from "react-dom/client";
import { FireTexture } from "tone-spectral";

globalThis.fires = [];

function Hearth() {
  useEffect(() => {
    const fire = new FireTexture().toDestination().start();
    globalThis.fires.push(fire);
    return () => void fire.dispose();
  }, []);
  return <p>Burning</p>;
}

createRoot(document.querySelector("main")).render(
  <StrictMode>
    <Hearth />
  </StrictMode>,
);
