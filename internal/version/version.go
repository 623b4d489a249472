// Package version names this release of binlab.
package version

// Number changes whenever a seed may give different results, because stored
// trials are reused only by the version that made them.
const Number = "0.1.0"
