package query

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Options change how a whole query is read. A word's own operator overrides them.
type Options struct {
	Exact bool // words and wildcards match their spelling alone; it overrides the next two
	Stem  bool // words match by stem; it overrides Lemma
	Lemma bool // words are dictionary forms, and match their inflections
	Any   bool // the query is plain words without syntax, any of which may match
	CQL   bool // the query is in CQL, and the options above must not be set
	// Spellings lets plain words, stems and lemmas match in older spellings too.
	Spellings bool
	// InFields says that words are looked for in some fields too. Only hints need to know.
	InFields bool
	// FieldNames lists the store's fields. It is called only if a term looks like a test of one.
	FieldNames func() []string
	// RegionNames lists the kinds of its regions, and those of the fields that are their attributes.
	RegionNames func() []string
}

// Parser parses one query at a time, reusing its memory. The zero value is
// ready to use.
type Parser struct {
	text  string
	pos   int   // of the first byte after token
	token token // the next one to parse
	scope
	depth   int
	filters int // paths and tests of fields
	regexps int
	err     *Error

	fieldNames, regionNames func() []string
	onlyFilters, spellings  bool
	// stranger is the first name that is written as a field's, and is read as words.
	stranger string

	// The tree points into these. When one grows, the nodes made before keep
	// its old array, so elements are never changed through the slice.
	nodes    []Node
	words    []Word
	children []*Node

	operands []*Node // a stack of those whose operator is still being parsed
	scratch  []byte
	spans    []tokenize.Span
	seen     map[string]bool
}

// Parse returns the tree of a query, which is valid until the next call.
// Any error is an [*Error].
func (p *Parser) Parse(text string, o Options) (*Node, error) { return p.parse(text, o, false) }

func (p *Parser) parse(text string, o Options, onlyFilters bool) (*Node, error) {
	p.text, p.pos, p.scope, p.err = text, 0, scope{}, nil
	p.depth, p.filters, p.regexps, p.spellings = 0, 0, 0, o.Spellings
	p.fieldNames, p.regionNames, p.onlyFilters, p.stranger = o.FieldNames, o.RegionNames, onlyFilters, ""
	p.nodes, p.words, p.children, p.operands = p.nodes[:0], p.words[:0], p.children[:0], p.operands[:0]
	switch {
	case o.Exact:
		p.mode = Exact
	case o.Stem:
		p.mode = Stem
	case o.Lemma:
		p.mode = Lemma
	}
	var root *Node
	switch {
	case len(text) > MaxLength:
		p.fail(0, message.QueryTooLong, MaxLength)
	case o.CQL:
		root = p.cql(o)
	case o.Any:
		root = p.anyWord()
	default:
		root = p.whole()
	}
	if p.err != nil {
		return nil, p.err
	}
	return root, nil
}

func (p *Parser) anyWord() *Node {
	if p.seen == nil {
		p.seen = map[string]bool{}
	}
	clear(p.seen)
	p.scratch = append(p.scratch[:0], p.text...)
	p.spans = tokenize.Words(p.spans[:0], p.scratch)
	for _, span := range p.spans {
		word := p.literalWord(span.Start, span.End, p.mode)
		key := word.Folded
		if p.mode == Exact {
			key = word.Text
		}
		if !p.seen[key] && p.err == nil {
			p.seen[key] = true
			first := len(p.words)
			p.addWord(word)
			p.push(Or, p.phraseFrom(first))
		}
	}
	if len(p.operands) == 0 {
		return p.newNode(Nothing)
	}
	return p.combine(Or, 0)
}

// The methods below follow the binding of the operators, loosest first. Each
// returns nil where it finds no words, as in an empty pair of parentheses.

func (p *Parser) whole() *Node {
	p.advance()
	root := p.or()
	if p.token.kind == tokenClose {
		p.fail(p.token.start, message.ParenthesisUnopened)
	} else if root == nil && p.onlyFilters {
		p.fail(0, message.FilterEmpty)
	} else if root == nil {
		p.fail(0, message.QueryEmpty)
	}
	return root
}

func (p *Parser) or() *Node {
	base := len(p.operands)
	p.push(Or, p.and())
	for p.token.kind == tokenOr {
		operator := p.infix(len(p.operands) > base)
		p.push(Or, p.required(operator, p.and()))
	}
	return p.combine(Or, base)
}

func (p *Parser) and() *Node {
	base := len(p.operands)
	for {
		switch p.token.kind {
		case tokenEnd, tokenClose, tokenOr:
			return p.combine(And, base)
		case tokenAnd:
			operator := p.infix(len(p.operands) > base)
			p.push(And, p.required(operator, p.not()))
		default:
			p.push(And, p.not())
		}
	}
}

func (p *Parser) not() *Node {
	operator := p.token
	if operator.kind != tokenNot && operator.kind != tokenMinus {
		return p.near()
	}
	p.advance()
	if operator.kind == tokenMinus && p.token.start != operator.end {
		return nil // only punctuation followed the dash
	}
	p.descend(operator)
	operand := p.required(operator, p.not())
	p.depth--
	return p.parent(Not, operand)
}

func (p *Parser) near() *Node {
	leftStart, depth := p.token.start, p.depth
	left := p.primary()
	for p.token.kind == tokenNear {
		operator := p.infix(left != nil)
		p.descend(operator)
		p.checkNearSide(leftStart, left)
		rightStart := p.token.start
		if p.token.kind == tokenNot || p.token.kind == tokenMinus {
			p.fail(rightStart, message.NearNegated)
		}
		right := p.required(operator, p.primary())
		p.checkNearSide(rightStart, right)
		left = p.parent(Near, left, right)
		left.N = operator.number
	}
	p.depth = depth
	return left
}

func (p *Parser) checkNearSide(start int, side *Node) {
	if side == nil || side.Op == Phrase || side.Op == Near ||
		side.Op == Or && !slices.ContainsFunc(side.Children, func(n *Node) bool { return n.Op != Phrase }) {
		return
	}
	p.fail(start, message.NearSide)
}

func (p *Parser) primary() *Node {
	switch first := p.token; first.kind {
	case tokenOperand:
		p.advance()
		return first.node
	case tokenOpen:
		outer := p.open()
		inner := p.or()
		p.close(first, outer)
		return inner
	case tokenAtLeast:
		return p.atLeast()
	}
	return nil
}

func (p *Parser) atLeast() *Node {
	operator, base := p.token, len(p.operands)
	p.advance()
	opening := p.token
	if opening.kind != tokenOpen {
		p.fail(operator.start, message.AtLeastParentheses)
		return nil
	}
	outer := p.open()
	for p.token.kind != tokenClose && p.token.kind != tokenEnd {
		if p.token.kind == tokenAnd || p.token.kind == tokenOr {
			p.fail(p.token.start, message.AtLeastOperator)
		} else if operand := p.not(); operand != nil {
			p.operands = append(p.operands, operand)
		}
	}
	p.close(opening, outer)
	count := len(p.operands) - base
	if count < operator.number {
		p.fail(operator.start, message.AtLeastTooFew, p.spelling(operator), count)
	}
	node := p.combine(AtLeast, base)
	if count > 1 {
		node.N = operator.number
	}
	return node
}

// open consumes a parenthesis, and returns the scope outside it.
func (p *Parser) open() (outer scope) {
	outer, p.scope = p.scope, p.token.scope
	p.descend(p.token)
	p.advance()
	return outer
}

func (p *Parser) close(opening token, outer scope) {
	if p.token.kind != tokenClose {
		p.fail(opening.end-1, message.ParenthesisUnclosed)
	}
	p.depth--
	p.scope = outer
	p.advance()
}

func (p *Parser) descend(at token) {
	if p.depth++; p.depth > maxDepth {
		p.fail(at.start, message.QueryTooDeep, maxDepth)
	}
}

// infix consumes an operator that needs an operand on its left.
func (p *Parser) infix(hasLeft bool) token {
	operator := p.token
	if !hasLeft {
		p.fail(operator.start, message.NothingBefore, p.spelling(operator))
	}
	p.advance()
	return operator
}

func (p *Parser) required(operator token, operand *Node) *Node {
	if operand == nil {
		p.fail(operator.start, message.NothingAfter, p.spelling(operator))
	}
	return operand
}

func (p *Parser) spelling(t token) string { return excerpt(p.text[t.start:t.end]) }

// push adds an operand of op, or its children if it is an op too.
func (p *Parser) push(op Op, operand *Node) {
	switch {
	case operand == nil:
	case operand.Op == op:
		p.operands = append(p.operands, operand.Children...)
	default:
		p.operands = append(p.operands, operand)
	}
}

// combine pops the operands above base, and joins them if there are several.
func (p *Parser) combine(op Op, base int) *Node {
	operands := p.operands[base:]
	p.operands = p.operands[:base]
	switch len(operands) {
	case 0:
		return nil
	case 1:
		return operands[0]
	}
	return p.parent(op, operands...)
}

func (p *Parser) parent(op Op, children ...*Node) *Node {
	first := len(p.children)
	p.children = append(p.children, children...)
	node := p.newNode(op)
	node.Children = slices.Clip(p.children[first:])
	return node
}

// phraseFrom returns the phrase of the words added since first, if any.
func (p *Parser) phraseFrom(first int) *Node {
	if first == len(p.words) {
		return nil
	}
	node := p.newNode(Phrase)
	node.Words = slices.Clip(p.words[first:])
	return node
}

func (p *Parser) newNode(op Op) *Node {
	p.nodes = append(p.nodes, Node{Op: op})
	return &p.nodes[len(p.nodes)-1]
}

func (p *Parser) addWord(word Word) {
	p.words = append(p.words, word)
	p.checkWordCount(word.Start)
}

func (p *Parser) checkWordCount(offset int) {
	if len(p.words)+p.filters > maxWords {
		p.fail(offset, message.TooManyWords, maxWords)
	}
}
