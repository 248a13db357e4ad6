"use client";

// `prewire/react`
export { ContainerProvider, ScopeProvider } from "./react/providers.js";
export { useService } from "./react/use-service.js";
export { withServices } from "./react/with-services.js";
