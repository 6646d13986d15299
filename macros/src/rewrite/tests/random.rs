//! Random grammars in the token notation.

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }
}

/// How often, in percent, a grammar has each feature where it could.
#[derive(Clone, Copy, Default)]
pub struct Mix {
    pub ebnf: usize,
    pub actions: usize,
    pub greedy: usize,
    pub parameters: usize,
    /// An alternative starts like the one before it.
    pub echoes: usize,
}

pub fn grammar(random: &mut Random, mix: Mix) -> String {
    let count = 1 + random.below(4);
    let has_parameter = (0..count).map(|i| i > 0 && random.percent(mix.parameters)).collect();
    let mut writer = Writer { random, mix, has_parameter, rule: 0 };
    (0..count).map(|rule| writer.rule(rule)).collect()
}

/// A rule with one alternative, and no calls or actions.
pub fn regular_rule(random: &mut Random) -> String {
    let mix = Mix { ebnf: 60, echoes: 20, ..Mix::default() };
    let mut writer = Writer { random, mix, has_parameter: Vec::new(), rule: 0 };
    format!("S -> ({});", writer.alternatives(2, 0))
}

struct Writer<'a> {
    random: &'a mut Random,
    mix: Mix,
    has_parameter: Vec<bool>,
    rule: usize,
}

impl Writer<'_> {
    fn rule(&mut self, rule: usize) -> String {
        self.rule = rule;
        let parameter = if self.has_parameter[rule] { "(p: T)" } else { "" };
        let ty = if self.random.percent(self.mix.actions) { ": T" } else { "" };
        format!("R{rule}{parameter}{ty} -> {};\n", self.alternatives(3, 0))
    }

    fn alternatives(&mut self, most: usize, depth: usize) -> String {
        let mut elements = Vec::new();
        let mut all = Vec::new();
        for _ in 0..=self.random.below(most) {
            let kept =
                if self.random.percent(self.mix.echoes) { 1 + self.random.below(2) } else { 0 };
            elements.truncate(kept);
            for _ in 0..self.random.pick(&[0, 1, 1, 1, 2, 2, 3]) {
                elements.push(self.element(depth));
            }
            all.push(self.with_code(&elements));
        }
        all.join(" | ")
    }

    fn with_code(&mut self, elements: &[String]) -> String {
        if !self.random.percent(self.mix.actions) {
            return if elements.is_empty() { "()".to_owned() } else { elements.join(" ") };
        }
        let mut text = String::new();
        let mut seen = Vec::new();
        for (i, element) in elements.iter().enumerate() {
            let name = format!("{}{i}", self.random.pick(&["x", "x", "y"]));
            let sign = self.random.pick(&[":", ":", ":", "@", ""]);
            if !sign.is_empty() && !element.starts_with('#') {
                text += &format!("{name}{sign}");
                seen.push(name);
            }
            text += &format!("{element} ");
        }
        seen.extend(self.random.percent(40).then(|| "span".to_owned()));
        seen.extend(self.has_parameter[self.rule].then(|| "p".to_owned()));
        format!("{text} => {}({})", self.random.pick(&["f", "g"]), seen.join(", "))
    }

    fn element(&mut self, depth: usize) -> String {
        if self.random.percent(self.mix.greedy) {
            return format!("#[greedy] {}{}", self.terminal(), self.random.pick(&["?", "*"]));
        }
        if !self.random.percent(self.mix.ebnf) {
            return self.symbol();
        }
        let item = if depth < 2 && self.random.percent(40) {
            format!("({})", self.alternatives(2, depth + 1))
        } else {
            self.symbol()
        };
        match self.random.pick(&["", "?", "?", "*", "*", "+", "{1,2}", "+ %", "* %%"]) {
            list if list.ends_with('%') => format!("{item}{list} {}", self.terminal()),
            suffix => item + suffix,
        }
    }

    fn symbol(&mut self) -> String {
        if self.has_parameter.is_empty() || self.random.percent(60) {
            return self.terminal().to_owned();
        }
        let rule = self.random.below(self.has_parameter.len());
        let arguments = match (self.has_parameter[rule], self.has_parameter[self.rule]) {
            (false, _) => "",
            (true, false) => self.random.pick(&["(1)", "(1)", "(2)"]),
            (true, true) => self.random.pick(&["(p)", "(p)", "(p + 1)"]),
        };
        format!("R{rule}{arguments}")
    }

    fn terminal(&mut self) -> &'static str {
        self.random.pick(&["\"a\"", "\"b\"", "\"c\""])
    }
}
