import react from "@vitejs/plugin-react";
import prewire from "prewire/vite";

export default {
  plugins: [prewire(), react()],
  // prewire is linked from this repository, which has a React of its own.
  resolve: { dedupe: ["react"] },
};
