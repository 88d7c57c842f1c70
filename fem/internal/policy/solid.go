package policy

// longSolid reports whether this is a long run in a solid. There the surface of a tier adds a
// large dense front to every substitution, so most of the plastic zone stays in tier 0.
func (p *Policy) longSolid() bool { return p.Dozing && p.body.Solid() }

// rankBricks is rankElements for a long run in a solid. The busy elements lie one tier lower, which leaves the top to
// the contacts. An activity is a share of the whole memory, since much flows in the first loading that will seldom flow again.
func (p *Policy) rankBricks(tiers []uint8) {
	busier := p.around(1, func(e int) bool { return p.Activity[e] > busy[3]*remembered })
	for e, near := range p.around(2, func(e int) bool { return p.Activity[e] > busy[2]*remembered }) {
		if busier[e] {
			tiers[e] = 2
		} else if near {
			tiers[e] = 1
		}
	}
}

// findHalo marks some rings round the upper tiers, where the stress can change much in one increment.
func (p *Policy) findHalo() {
	if p.halo == nil {
		return
	}
	const rings = 3
	for e, near := range p.around(rings, func(e int) bool { return p.Tiers[e] > 0 }) {
		if near != p.halo[e] {
			p.halo[e] = near
			p.factor.Disturb(e) // its reserve is another now
		}
	}
}

// MissLikely reports whether to sweep before iterating. The zone that flows near a peak
// spreads fast, and in a solid it reaches calm elements, whose rise is not known.
func (p *Policy) MissLikely() bool {
	const large = 1.0 / 20
	return p.longSolid() && float64(len(p.Watch.Elements)) > large*float64(p.elements)
}
