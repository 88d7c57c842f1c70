package policy

import "slices"

// Watch lists the parts that the iteration visits, in rising order.
type Watch struct {
	Elements, Contacts []int32
	Unknowns           []int32 // theirs, less those that are held
	Held               []int32 // the rest of theirs
	listed             []bool  // for each unknown; scratch
	cost               float64 // of one iteration, as the factor counts
}

// All returns the watched elements and contacts together.
func (w *Watch) All() []int32 { return w.Elements[:len(w.Elements)+len(w.Contacts)] }

// An element is watched if it may reach the yield ratio nearYield in the next increment, and after a miss if it has reached awake.
const nearYield, awake = 0.995, 0.94

func (p *Policy) findRestless() {
	p.restless = p.restless[:0]
	for i, calm := range p.Calm {
		if !calm {
			p.restless = append(p.restless, int32(i))
		}
	}
}

// List rebuilds the lists from the flags of the restless parts.
func (p *Policy) List() {
	w := &p.Watch
	w.Elements, w.Unknowns, w.Held = w.Elements[:0], w.Unknowns[:0], w.Held[:0]
	for _, i := range p.restless {
		if !p.parts[i].Watched {
			continue
		}
		w.Elements = append(w.Elements, i)
		for _, unknown := range p.unknowns[i] {
			switch {
			case w.listed[unknown]:
			case p.factor.Held(unknown):
				w.Held = append(w.Held, unknown)
			default:
				w.Unknowns = append(w.Unknowns, unknown)
			}
			w.listed[unknown] = true
		}
	}
	for _, unknowns := range [2][]int32{w.Unknowns, w.Held} {
		for _, unknown := range unknowns {
			w.listed[unknown] = false
		}
	}
	split, _ := slices.BinarySearch(w.Elements, int32(p.elements))
	w.Elements, w.Contacts = w.Elements[:split], w.Elements[split:]
	p.want()
}

func (p *Policy) want() {
	p.factor.Want(p.Watch.All())
	p.Watch.cost = p.factor.SubstitutionCost()
}

// Predict chooses the parts to watch in an increment that goes on from the last,
// and is ratio times as long.
func (p *Policy) Predict(ratio float64) {
	const caution = 2
	for _, i := range p.restless {
		if e := &p.parts[i]; int(i) < p.elements {
			e.Watched = e.Inelastic > 0 || e.YieldRatio+caution*ratio*p.Rise[i] > nearYield
		} else {
			c := p.body.Contact(int(i))
			e.Watched = c.Closed || c.Gap < 3*ratio*c.Closing
		}
	}
	p.List()
}

// Widen also watches all that is near to yielding or in contact, from a tier on, after a part was missed.
func (p *Policy) Widen(lowest uint8) {
	p.findRestless()
	for _, i := range p.restless {
		if part := &p.parts[i]; p.Tiers[i] >= lowest {
			part.Watched = part.Watched || part.YieldRatio > awake || int(i) >= p.elements && p.body.Contact(int(i)).Closed
		}
	}
	p.List()
}

// Narrow leaves to the sweep the elements that a first solution has shown to be idle, if they are a good share of the watch.
func (p *Policy) Narrow(idle func(element int32) bool) {
	p.chosen = p.chosen[:0]
	for _, e := range p.Watch.Elements {
		if idle(e) {
			p.chosen = append(p.chosen, e)
		}
	}
	const share = 0.3
	if float64(len(p.chosen)) > share*float64(len(p.Watch.Elements)) {
		for _, e := range p.chosen {
			p.parts[e].Watched = false
		}
		p.List()
	}
}

// Unwatch empties the watch.
func (p *Policy) Unwatch() {
	w := &p.Watch
	for _, i := range w.All() {
		p.parts[i].Watched = false
	}
	w.Elements, w.Contacts, w.Unknowns, w.Held = w.Elements[:0], nil, w.Unknowns[:0], w.Held[:0]
}

// MayBeCalm reports whether a part lies where the body may sleep.
func (p *Policy) MayBeCalm(part int32) bool { return p.Dozing && p.Tiers[part] == 0 }

// SetCalm writes only a change, since threads that screen different parts share the cache lines of their flags.
func (p *Policy) SetCalm(part int32, calm bool) {
	if p.Calm[part] != calm {
		p.Calm[part] = calm
	}
}

// Becalm takes the yield ratio of an element that has just been screened, and finds whether it is calm. It returns
// by how much the ratio may grow while it stays so. The ratio of a calm one is raised to that limit.
func (p *Policy) Becalm(element int32, ratio float64) (reserve float64) {
	e, limit := &p.parts[element], nearFlow
	switch {
	case p.halo != nil && p.halo[element]:
		const early = 0.4 // so that its rise is known before it flows
		limit = early
	case e.Yielded:
		limit = awake // a wake has no tier to reach, and need only stay unwatched
	}
	calm := p.MayBeCalm(element) && ratio < limit
	if p.SetCalm(element, calm); calm {
		reserve, ratio = limit-ratio, limit
	}
	if e.YieldRatio != ratio {
		e.YieldRatio = ratio
	}
	return reserve
}

// StaysCalm reports, until [Policy.Converged], whether a part is calm and was in the increment before.
func (p *Policy) StaysCalm(part int) bool { return p.Calm[part] && p.followed[part] == 0 }

// Followed reports whether the displacements of a part are known in the last two increments.
func (p *Policy) Followed(part int32) bool { return p.followed[part] == 2 }

// Known marks the unknowns that cannot have slept in the last converged increment.
func (p *Policy) Known() []bool {
	known := make([]bool, len(p.Watch.listed))
	for part, unknowns := range p.unknowns {
		for _, unknown := range unknowns {
			known[unknown] = known[unknown] || p.followed[part] > 0
		}
	}
	return known
}
