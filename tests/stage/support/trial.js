// A short game with every kind of prompt.

const reply = (name) => `Frame:["${name}"]< DT:["Judge"|"${name}."]; Break; >;`;

export const TRIAL = {
	"Prelude.aacs": `
    ${["Yes", "No", "Pressed", "Right", "Wrong", "Shelf", "Calm", "Spot"].map(reply).join("\n")}
    CrossExamination:["Alibi"]<
      S1:<DT:["Otto"|"First."];PlayFrame:["Pressed"];>
      S2:<DT:["Otto"|"Second."];PlayFrame:["Pressed"];PickEvidence:["Key"|1|"Right"|"Wrong"];>
    >;
    MoodMatrix:["Mood"]< S1:{DT:["Otto"|"I feel fine."]|"Sad"|PlayFrame:["Calm"]} >;
    Investigation:["Room"]<
      Examining:< Point:{40|170|10|PlayFrame:["Shelf"]|PlayFrame:["Shelf"]}; >
      Talking:< Topic:{"Last night"|PlayFrame:["Yes"]|PlayFrame:["Yes"]}; >
      Moving:< Move:{"Out"|FinishAllInvestigation}; >
    >;
    LoadLocation:["Court"]; LoadCharacter:["Center"|0|0|"Otto"|"Calm"]; RevealRecord:["Map"]; RevealRecord:["Key"]; Damage:[10];
    DT:["Judge"|"Ready?"]; Break;
    ButtonChoice:["Yes"|"No"|-|-|"Yes"|"No"|-|-];
    PlayCrossExam:["Alibi"];
    ShowMoodInterface; PlayMoodMatrix:["Mood"]; HideMoodInterface;
    PlayInvestigation:["Room"];
    SelectSpot:[-];
    DT:["Judge"|"At #(Sys_SelectedPointX),#(Sys_SelectedPointY)."];`,
	"case.toml": 'title = "A Trial"\n[[evidence]]\nname = "Key"\ndescription = "Bent."',
};
