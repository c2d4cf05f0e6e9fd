//! `portwright gui`.

use super::args::GuiArgs;
use crate::{Error, Status};

#[cfg(feature = "gui")]
pub(super) fn gui(args: &GuiArgs) -> Result<Status, Error> {
    use portwright_ui::{Launch, Sample, open_window};

    let samples = crate::samples::SAMPLES.iter();
    let launch = Launch {
        file: args.file.clone(),
        samples: samples
            .map(|sample| Sample { file: sample.file, summary: sample.summary(), text: sample.text })
            .collect(),
        state_folder: Launch::usual_state_folder(),
    };
    open_window(launch).map_err(|cause| no_window(cause, args))?;
    Ok(Status::Success)
}

#[cfg(not(feature = "gui"))]
pub(super) fn gui(args: &GuiArgs) -> Result<Status, Error> {
    Err(no_window("this portwright was built without its window (the `gui` feature)", args))
}

fn no_window(cause: impl std::fmt::Display, args: &GuiArgs) -> Error {
    let file = args.file.as_deref().unwrap_or("FILE".as_ref()).display();
    Error::unplaced(Error::about(cause).with_help(format!("`portwright run {file}` needs no window")))
}
