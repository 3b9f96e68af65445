package org.tfocs.api.internal;

import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.cpu.nativecpu.CpuBackend;
import org.nd4j.linalg.cpu.nativecpu.bindings.Nd4jCpu;

/**
 * ND4J's backend, but for saying which jars to add when this platform's native ones are missing.
 *
 * <p>A program makes its first array before it calls the library, so the check has to be part of
 * ND4J's start, which tries the backends that are listed as services in the order of their
 * priority. This one comes first only when a jar is missing. As it is a whole backend, a merged jar
 * that keeps only one of the two service files works with either.
 */
public final class CheckedCpuBackend extends CpuBackend {
  private final String platform = Loader.getPlatform();
  private final List<String> missing = new ArrayList<>();

  /** Called by ND4J's service loader. */
  public CheckedCpuBackend() {
    SharedBlas.arrange(platform);
    if (!isPacked(Nd4jCpu.class, "/org/nd4j/linalg/cpu/nativecpu/bindings/", "jnind4jcpu")) {
      missing.add("org.nd4j:nd4j-native:1.0.0-M2.1:" + platform);
    }
    if (!isPacked(openblas_nolapack.class, "/org/bytedeco/openblas/", "jniopenblas_nolapack")) {
      missing.add("org.bytedeco:openblas:0.3.31-1.5.13:" + platform);
    }
  }

  private boolean isPacked(Class<?> binding, String folder, String library) {
    return binding.getResource(folder + platform + "/" + System.mapLibraryName(library)) != null;
  }

  @Override
  public int getPriority() {
    return super.getPriority() + (missing.isEmpty() ? -1 : 1);
  }

  /** Throws an error, since ND4J would only log an exception. */
  @Override
  public boolean isAvailable() {
    try {
      // They may still be on the library path, or in a build for one kind of processor.
      Loader.load(Nd4jCpu.class);
      Loader.load(openblas_nolapack.class);
      return true;
    } catch (LinkageError absent) {
      if (missing.isEmpty()) {
        throw absent;
      }
      UnsatisfiedLinkError explained =
          new UnsatisfiedLinkError(
              ("the native libraries for %s are missing: add %s (group:artifact:version:classifier)"
                      + " to the class path, or build with -Dtfocs.platform=%s")
                  .formatted(platform, String.join(" and ", missing), platform));
      explained.addSuppressed(absent);
      throw explained;
    }
  }
}
