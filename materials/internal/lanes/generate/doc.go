//go:build avo

// Command generate writes the kernel of package lanes.
// Its build tag keeps the large assembler that it imports out of the tests' build.
package main
