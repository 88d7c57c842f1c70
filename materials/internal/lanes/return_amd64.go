package lanes

import "golang.org/x/sys/cpu"

// Available reports whether this processor runs [Return].
func Available() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

// Return writes the next states and the tangents, if every point yields and converges. Otherwise it writes nothing, and returns false.
//
//go:noescape
func Return(law *Law, points *Points) bool
