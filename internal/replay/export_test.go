package replay

// WithoutPeriods returns a network in which no task waits for a resource.
func WithoutPeriods(n *Network) *Network {
	bare := *n
	bare.clearUntil = nil
	return &bare
}
