package org.tfocs.api.internal;

import java.util.Properties;

/**
 * Makes netlib, the BLAS binding of Spark and Breeze, call the OpenBLAS that ND4J loads.
 *
 * <p>By default it opens the system's libblas.so.3. On Debian and Ubuntu that is a thin layer on
 * the internals of libopenblas.so.0, a name that ND4J's copy has too. Once that copy is loaded the
 * layer is bound to it, and the first call crashes the JVM.
 */
final class SharedBlas {
  private static final String OPENBLAS = "libopenblas.so.0";

  private SharedBlas() {}

  /** Names the libraries, on Linux and unless the user has named others. */
  static void arrange(String platform) {
    if (platform.startsWith("linux")) {
      Properties properties = System.getProperties();
      properties.putIfAbsent("dev.ludovic.netlib.blas.nativeLib", OPENBLAS);
      properties.putIfAbsent("dev.ludovic.netlib.lapack.nativeLib", OPENBLAS);
      // The system's ARPACK would open that layer too; a name that no file has selects Java's.
      properties.putIfAbsent("dev.ludovic.netlib.arpack.nativeLib", "none");
    }
  }
}
