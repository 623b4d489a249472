// Package engine runs type-checked Go syntax on Yaegi. It knows objects, never names.
package engine
