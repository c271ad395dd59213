package io.github.spencerpark.ijava;

import io.github.spencerpark.jupyter.kernel.BaseKernel;

/** Stands in for IJava's main class, which is not on Maven Central as its base kernel is. */
public final class IJava {
  private static BaseKernel kernel;

  private IJava() {}

  public static BaseKernel getKernelInstance() {
    return kernel;
  }

  public static void setKernelInstance(BaseKernel running) {
    kernel = running;
  }
}
