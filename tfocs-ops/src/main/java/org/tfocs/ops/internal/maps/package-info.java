/** Maps with a simple structure, and the rules that combine maps. */
@NullMarked
package org.tfocs.ops.internal.maps;

import org.jspecify.annotations.NullMarked;
