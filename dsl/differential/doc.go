// Package differential holds only tests: they run programs as cells and with
// the Go compiler, and require the same output.
//
// The programs are a corpus in testdata, written without imports, and seeded
// random ones. For a long run:
//
//	go test ./dsl/differential -run Random -programs 5000 -first 1000 -timeout 1h
package differential
