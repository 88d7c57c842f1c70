//go:build !amd64

package lanes

// Available reports whether this processor runs [Return].
func Available() bool { return false }

// Return declines all points.
func Return(*Law, *Points) bool { return false }
