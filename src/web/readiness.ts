/** The promise of a run's first frame. One that is still pending passes to the run that replaces it. */
export class Readiness {
  promise!: Promise<void>;
  private settlers: { resolve(): void; reject(error: Error): void } | undefined;

  constructor() {
    this.renew();
  }

  renew(): void {
    if (this.settlers) return;
    this.promise = new Promise((resolve, reject) => {
      this.settlers = { resolve, reject };
    });
    // The error is shown in place, so a page that never awaits this has not left it unhandled.
    this.promise.catch(() => undefined);
  }

  settle(error: Error | null): void {
    if (error) this.settlers?.reject(error);
    else this.settlers?.resolve();
    this.settlers = undefined;
  }
}
