//! The page in a real browser.

use std::process::Command;

use crate::support::Desk;

/// Unfolds each framed page, and lists all that is cut off or reaches beyond its width.
const SCRIPT: &str = r#"
onload = () => {
  const lines = [...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, width = page.documentElement.clientWidth;
    page.querySelectorAll("details").forEach(folded => folded.open = true);
    const spills = [...page.querySelectorAll("*")].filter(part => {
      const box = part.getBoundingClientRect();
      const isCut = part instanceof frame.contentWindow.HTMLElement && part.scrollWidth > part.clientWidth + 1;
      return box.width > 0 && (box.left < -1 || box.right > width + 1 || isCut);
    });
    const faults = spills.slice(-3).map(part => part.tagName + " " + part.textContent.slice(0, 40));
    return `${frame.title}: ${page.querySelector("h1") && !spills.length ? "fits" : faults}`;
  });
  document.body.textContent = lines.join("\n");
};"#;

/// 300 lanes with long names and large totals, 4 bids on each, and 30 weeks of prices.
fn write_large_tender(desk: &Desk) {
    let name = |lane: usize| {
        format!("Saint-Pierre-de-la-Rivière_{lane}_Llanfairpwllgwyngyllgogerychwyrndrobwll")
    };
    let (mut bids, mut spot) =
        ("Lane,Carrier,Loads,Now (CHF)\n".to_owned(), "Date,Lane,Rate\n".to_owned());
    for lane in 0..300 {
        let (name, usual) = (name(lane), 9000 + lane * 37 % 8000);
        for carrier in (0..4).map(|bid| (lane + 3 * bid) % 12) {
            let (loads, now) =
                (900 + lane * 53 % 700, usual + 900 + (lane * 71 + carrier * 131) % 900);
            bids += &format!("{name},Transports Internationaux {carrier},{loads},{now}\n");
        }
        for day in 1..=30 {
            spot += &format!(
                "2025-01-{day:02},{name},{}\n",
                usual + (day * 7 % 11) * (lane * day % 190)
            );
        }
    }
    desk.write("bids.csv", bids);
    desk.write("spot.csv", spot);
}

#[test]
#[ignore = "needs Chromium, which .ci/run installs"]
fn nothing_overflows_on_a_phone_or_a_desktop() {
    let desk = Desk::new();
    write_large_tender(&desk);
    let large = "bids.csv --name Lane,Carrier --one-per Lane --quantity Loads --market Lane --observed spot.csv \
                 --budget 90000000 --limit \"Loads per Carrier <= 20000\" --gap 1% --time-limit 20";
    let items = "freight/quotes.xlsx --one-per lane --observed freight/spot-2024.csv --cover 90%";
    let route = "formats/roads.csv --from Depot --to Harbour --budget 12";
    let (mut frames, mut expected) = (String::new(), Vec::new());
    for (name, input) in
        [("items", items), ("lanes", large), ("route", route), ("program", "programs/orders.json")]
    {
        desk.answer(&format!("solve {input} -o plan.json"));
        desk.answer(&format!("report plan.json -o {name}.html"));
        for width in [390, 1280] {
            frames += &format!(
                "<iframe src='{name}.html' width='{width}' title='{name} {width}'></iframe>"
            );
            expected.push(format!("{name} {width}: fits"));
        }
    }
    desk.write("frames.html", format!("<!DOCTYPE html><script>{SCRIPT}</script><body>{frames}"));
    let shown = Command::new("chromium")
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--hide-scrollbars", "--dump-dom"])
        .args(["--allow-file-access-from-files", "--disable-background-networking"])
        .arg(format!("--user-data-dir={}", desk.path("profile").display()))
        .arg(desk.path("frames.html"))
        .output()
        .expect("chromium is installed");
    let dom = String::from_utf8_lossy(&shown.stdout);
    let body = dom.split("<body>").nth(1).and_then(|rest| rest.split("</body>").next());
    assert_eq!(Vec::from_iter(body.unwrap_or_default().lines()), expected);
}
