/** Builds and signs bundle jars for the tests of live updates. */
package org.lanspan.testkit.jar;
